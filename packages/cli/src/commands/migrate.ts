import { connectLedger, migrate } from "@weibel/ledger";
import { explainLedgerError } from "@weibel/runtime";
import type { Command } from "commander";
import { namedDatabaseUrl, refuseTransactionPooler } from "../database-url.js";
import { Invocation } from "../invocation.js";
import { Services } from "../services.js";

export function defineMigrate(definition: Command): void {
  definition.action(async (_options: unknown, command: Command) => {
    const invocation = new Invocation(command);
    const url = namedDatabaseUrl();
    if (url) await refuseTransactionPooler(url);
    const result = await (url
      ? migrateAt(url)
      : migrateEmbedded(new Services(await invocation.config())));
    invocation.print(result, ({ from, to }) => [
      from === to
        ? `The ledger is up to date, at schema version ${to}.`
        : `Migrated the ledger from schema version ${from} to ${to}.`,
    ]);
  });
}

async function migrateEmbedded(services: Services) {
  return services
    .databaseUrl()
    .then(migrateAt)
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
