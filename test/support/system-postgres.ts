import { existsSync, readdirSync } from "node:fs";
import { delimiter, join } from "node:path";

/** The folder with a PostgreSQL server and the pg_dump that fits it. Debian keeps it off the PATH. */
export function systemPostgres() {
  const debian = "/usr/lib/postgresql";
  const versions = existsSync(debian) ? readdirSync(debian).sort().reverse() : [];
  return [
    ...versions.map((v) => join(debian, v, "bin")),
    ...process.env.PATH.split(delimiter),
  ].find((folder) =>
    ["initdb", "postgres", "pg_dump"].every((name) => existsSync(join(folder, name))),
  );
}
