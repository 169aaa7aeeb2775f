import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { launch } from "../../support/processes.js";
import { reference } from "../../support/reference.js";

export function findProgram(name, folders = process.env.PATH.split(delimiter)) {
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
}

/** Whether to run a test that needs these programs. In CI it runs, and fails if one is missing. */
export const has = (...names) => Boolean(reference) || names.every((name) => findProgram(name));

/** Runs a program that must succeed, and gives its output. */
export async function run(command, args, options) {
  const child = launch(command, args, options);
  if ((await child.ended) === 0) return child.stdout;
  throw new Error(`${command} ${args.join(" ")} failed:\n${child.stdout}${child.stderr}`);
}
