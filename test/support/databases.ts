import { randomUUID } from "node:crypto";
import { connectLedger, createDatabase, migrate } from "@weibel/ledger";
import pg from "pg";

const TEMPLATE = "migrated";

export const newDatabaseName = () => `test_${randomUUID().replaceAll("-", "")}`;

export async function query(databaseUrl, text, values?) {
  // The server may be ended meanwhile, which also fails the query.
  const client = new pg.Client(databaseUrl).on("error", () => {});
  await client.connect();
  return (await client.query(text, values).finally(() => client.end())).rows;
}

export async function makeTemplate(serverUrl) {
  const ledger = connectLedger(await createDatabase(serverUrl, TEMPLATE));
  await migrate(ledger.db).finally(ledger.close);
}

/** A database as if it had just been migrated. Gives its URL. */
export async function cloneTemplate(serverUrl, name) {
  await query(serverUrl, `create database ${name} template ${TEMPLATE}`);
  const url = Object.assign(new URL(serverUrl), { pathname: `/${name}` }).href;
  // With the template's id, all installations would share their queues in Redis.
  await query(
    url,
    `delete from installation;
    insert into installation default values;
    update migration set applied_at = now()`,
  );
  return url;
}

/** For a server that keeps its databases to the end, each of which it would visit every minute. */
export async function stopVacuuming(serverUrl) {
  await query(serverUrl, "alter system set autovacuum = off");
  await query(serverUrl, "select pg_reload_conf()");
}

export async function stopSyncing(serverUrl) {
  for (const setting of ["fsync", "synchronous_commit", "full_page_writes"]) {
    await query(serverUrl, `alter system set ${setting} = off`);
  }
  await query(serverUrl, "select pg_reload_conf()");
}
