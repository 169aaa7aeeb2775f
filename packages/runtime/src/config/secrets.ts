import { readFileSync } from "node:fs";
import { describeError } from "../errors.js";
import { ConfigError } from "./load.js";

type Environment = Record<string, string | undefined>;

const read = new Map<string, string>();

/** The variable `name`, or the contents of the file that `name_FILE` names. A file is read once. */
export function readSecret(name: string, env: Environment = process.env): string | undefined {
  const file = env[`${name}_FILE`];
  if (!file) return env[name];
  if (env[name]) throw new ConfigError(`Set either ${name} or ${name}_FILE, and not both.`);
  const secret = read.get(file) ?? readFrom(file, `${name}_FILE`);
  read.set(file, secret);
  return secret;
}

/** For a secret that a library looks for in the environment. */
export function putSecretInEnvironment(name: string): void {
  const secret = readSecret(name);
  if (secret === undefined) return;
  process.env[name] = secret;
  delete process.env[`${name}_FILE`];
}

/** The errors do not quote the variable, in case someone has put the secret itself there. */
function readFrom(file: string, variable: string): string {
  let text: string;
  try {
    text = readFileSync(file, "utf8");
  } catch (error) {
    throw new ConfigError(`Cannot read the file that ${variable} names (${describeError(error)}).`);
  }
  // Editors and `echo` add these.
  const secret = text.replace(/^\uFEFF|[\r\n]+$/g, "");
  // Taken as unset, it would mean an embedded database or a token of our own making.
  if (secret.trim() === "") throw new ConfigError(`The file that ${variable} names is empty.`);
  return secret;
}
