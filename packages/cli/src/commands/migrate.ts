import { connectLedger, migrate } from "@weibel/ledger";
import { type Config, explainLedgerError, waitingToMigrate } from "@weibel/runtime";
import type { Command } from "commander";
import { namedDatabaseUrl, refuseTransactionPooler } from "../database-url.js";
import { Invocation } from "../invocation.js";
import { Services } from "../services.js";

export function defineMigrate(definition: Command): void {
  definition
    .option("--wait", "wait until no older Weibel is connected, and do not fail for one")
    .action(async ({ wait }: { wait?: boolean }, command: Command) => {
      const invocation = new Invocation(command);
      const tell = (why: string) => void process.stderr.write(`Waiting. ${why}\n`);
      const run = async (url: string) =>
        (wait && (await waitingToMigrate(() => migrateAt(url), { tell }))) || migrateAt(url);
      const url = namedDatabaseUrl();
      if (url) await refuseTransactionPooler(url);
      const result = await (url ? run(url) : onEmbedded(await invocation.config(), run));
      invocation.print(result, ({ from, to }) => [
        from === to
          ? `The ledger is up to date, at schema version ${to}.`
          : `Migrated the ledger from schema version ${from} to ${to}.`,
      ]);
    });
}

function onEmbedded<T>(config: Config, use: (url: string) => Promise<T>): Promise<T> {
  const services = new Services(config);
  return services
    .databaseUrl()
    .then(use)
    .finally(() => services.close());
}

async function migrateAt(url: string) {
  const ledger = connectLedger(url);
  try {
    return await migrate(ledger.db);
  } catch (error) {
    throw explainLedgerError(error);
  } finally {
    await ledger.close();
  }
}
