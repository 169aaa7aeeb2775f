// Plain JavaScript on the built packages, because the benchmark runs without a compiler.
import { existsSync, readdirSync } from "node:fs";
import { mkdir } from "node:fs/promises";
import { delimiter, join } from "node:path";
import { postgresService } from "../../packages/cli/dist/embedded/postgres.js";
import { stopChild } from "../../packages/cli/dist/embedded/service.js";

/** The folder with a PostgreSQL server and the pg_dump that fits it. Debian keeps it off the PATH. */
export function systemPostgres() {
  const debian = "/usr/lib/postgresql";
  const versions = existsSync(debian) ? readdirSync(debian).sort().reverse() : [];
  return [
    ...process.env.PATH.split(delimiter),
    ...versions.map((v) => join(debian, v, "bin")),
  ].find((folder) =>
    ["initdb", "postgres", "pg_dump"].every((name) => existsSync(join(folder, name))),
  );
}

/** A new server from the machine's own programs, or without any from those that the package ships. */
export async function startPostgres(folder) {
  await mkdir(folder);
  const service = await postgresService(folder, systemPostgres());
  const child = await service.launch();
  return { url: service.url, release: () => stopChild(child, service.stopSignal) };
}
