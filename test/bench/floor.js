// node floor.js INBOX FOLDER: the least that a gateway can do with each pair and not lose it. It
// syncs a copy, commits one row and delivers by rename. Prints seconds.
import { mkdir, open, readdir, readFile, rename } from "node:fs/promises";
import { join } from "node:path";
import pg from "pg";

const AT_ONCE = 8;

const [inbox, folder] = process.argv.slice(2);
const [archive, delivered] = [join(folder, "archive"), join(folder, "delivered")];
const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL, max: AT_ONCE });
await pool.query("create table package (id text primary key)");
await Promise.all([mkdir(archive), mkdir(delivered)]);

async function sync(path, bytes) {
  const file = await open(path, bytes ? "w" : "r");
  if (bytes) await file.writeFile(bytes);
  await file.sync();
  await file.close();
}

async function take(id) {
  const names = [`data_${id}.zip`, `envl_${id}.xml`];
  for (const name of names) await sync(join(archive, name), await readFile(join(inbox, name)));
  await sync(archive);
  await pool.query("insert into package values ($1)", [id]);
  for (const name of names) await rename(join(inbox, name), join(delivered, name));
}

const start = performance.now();
const ids = (await readdir(inbox)).flatMap((name) => /^envl_(.+)\.xml$/.exec(name)?.[1] ?? []);
await Promise.all(
  Array.from({ length: AT_ONCE }, async () => {
    while (ids.length > 0) await take(ids.pop());
  }),
);
const seconds = (performance.now() - start) / 1000;
const { rows } = await pool.query("select count(*) from package");
console.log(JSON.stringify({ seconds, messages: Number(rows[0].count) }));
process.exit();
