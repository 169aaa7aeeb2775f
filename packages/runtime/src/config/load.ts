import { createHash } from "node:crypto";
import { mkdir, readFile, stat } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { decodeText, EncodingError, formatPath } from "@weibel/codec";
import { parse, YAMLError } from "yaml";
import type { z } from "zod";
import { DENIED, describeError, errorCode, OperatorError, unless } from "../errors.js";
import { lookInto } from "../timeout.js";
import { type Config, configSchema } from "./schema.js";

export class ConfigError extends OperatorError {
  override name = "ConfigError";
}

export async function loadConfig(file: string): Promise<Config> {
  const bytes = await readFile(file).catch((error: unknown) => {
    throw new ConfigError(
      `Cannot read the config ${file} (${describeError(error)}). "weibel init" writes one.`,
    );
  });
  try {
    return parseConfig(decodeText(bytes).replace(/\r\n?/g, "\n"), file);
  } catch (error) {
    if (!(error instanceof EncodingError)) throw error;
    throw new ConfigError(`Cannot read the config ${file}. ${error.message}`);
  }
}

/** YAML or JSON. The error names every wrong key with the rule that it breaks. */
export function parseConfig(source: string, file: string): Config {
  const parsed = configSchema(dirname(resolve(file))).safeParse(parseYaml(source, file), {
    reportInput: true,
  });
  if (parsed.success) return parsed.data;
  const lines = parsed.error.issues.flatMap(explain).map((line) => `  ${line}`);
  throw new ConfigError([`The config ${file} is not valid:`, ...lines].join("\n"));
}

function parseYaml(source: string, file: string): unknown {
  try {
    // A key with nothing after it counts as left out.
    const dropEmpty = (_key: unknown, value: unknown) => value ?? undefined;
    return parse(source, dropEmpty, { schema: "failsafe", customTags: ["null"], merge: true });
  } catch (error) {
    if (!(error instanceof YAMLError)) throw error;
    throw new ConfigError(`The config ${file} is not valid YAML: ${error.message}`);
  }
}

function explain(issue: z.core.$ZodIssue): string[] {
  if (issue.code === "unrecognized_keys") {
    return issue.keys.map((key) => `${formatPath([...issue.path, key])} ${issue.message}`);
  }
  const missing = issue.code !== "custom" && (issue.input === undefined || issue.input === null);
  return [
    `${formatPath(issue.path) || "The file"} ${missing && issue.path.length > 0 ? "is required" : issue.message}`,
  ];
}

/** The folders that Weibel writes in, by their keys. */
export function foldersOf({ dataDir, sedex, delivery, sending }: Config): Record<string, string> {
  return {
    dataDir,
    "sedex.inbox": sedex.inbox,
    "sedex.outbox": sedex.outbox,
    "sedex.receipts": sedex.receipts,
    "delivery.folder": delivery.folder,
    ...(sending.folder && { "sending.folder": sending.folder }),
  };
}

/** Stands under `dataDir` for a folder that we write to once, and have had before. */
function markOf({ dataDir, sedex, delivery }: Config, folder: string): string | undefined {
  if (folder !== sedex.outbox && folder !== delivery.folder) return undefined;
  return join(dataDir, "known-folders", createHash("sha256").update(folder).digest("hex"));
}

/** Such a folder is never made again: what went into a stand-in would count as handed over. */
export async function isKnownFolder(config: Config, folder: string): Promise<boolean> {
  const mark = markOf(config, folder);
  if (mark === undefined) return false;
  return (await unless(["ENOENT", "ENOTDIR", ...DENIED], stat(mark))) !== undefined;
}

/** Only at start-up: a folder that goes missing later is a lost volume, and must not be remade. */
export async function makeFolders(config: Config): Promise<void> {
  for (const folder of Object.values(foldersOf(config))) {
    await lookInto(folder, () => makeFolder(config, folder));
  }
}

const PASSING = ["EIO", "ESTALE"];
const RETRY_PAUSE = 250;

async function makeFolder(config: Config, folder: string, retries = 20): Promise<void> {
  try {
    if (await isKnownFolder(config, folder)) return;
    await mkdir(folder, { recursive: true });
  } catch (error) {
    const code = errorCode(error) ?? "";
    if (PASSING.includes(code) && retries > 0) {
      await sleep(RETRY_PAUSE);
      return makeFolder(config, folder, retries - 1);
    }
    const advice = DENIED.includes(code)
      ? " Let Weibel's group write to its volume. Kubernetes does not apply fsGroup to most shared volumes."
      : "";
    throw new OperatorError(`Cannot make the folder ${folder} (${describeError(error)}).${advice}`);
  }
  const mark = markOf(config, folder);
  // A process that may not write there leaves it to the next.
  if (mark) await mkdir(mark, { recursive: true }).catch(() => {});
}
