import { query } from "./databases.js";

/**
 * Copies the ledger of a site whose workers run. The function that it gives puts that copy in the
 * ledger's place, and starts the workers again unless it is told not to.
 */
export async function backUpLedger(site) {
  const url = new URL(site.env.DATABASE_URL);
  const name = url.pathname.slice(1);
  const onServer = (text) => query(new URL("/postgres", url).href, text);
  async function stopped(...statements) {
    await site.stop();
    await site.gateway.ledger.locks.close();
    site.gateway.ledger.leaveServer();
    for (const text of statements) await onServer(text);
  }
  const start = async () => {
    site.url = (await site.start()).url;
  };
  await stopped(`create database ${name}_copy template ${name}`);
  await start();
  return async ({ isStarted = true } = {}) => {
    await stopped(
      `drop database ${name} with (force)`,
      `alter database ${name}_copy rename to ${name}`,
    );
    if (isStarted) await start();
  };
}
