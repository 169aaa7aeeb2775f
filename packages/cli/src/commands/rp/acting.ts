import { open, rename, rm } from "node:fs/promises";
import { type Acting, type Progress, rpSubjects } from "@weibel/rp";
import type { Finding } from "@weibel/rules";
import { errorCode, type Gateway } from "@weibel/runtime";
import { type Command, Option } from "commander";
import { Invocation, UsageError } from "../../invocation.js";
import { findingLines } from "../../text.js";
import { requireFile } from "../inspect.js";

export const dryRunOption = () => new Option("--dry-run", "check and count, and write nothing");

export const correctOption = (effect: string) =>
  new Option("--correct <reason>", `the file puts an error right: ${effect}`);

export const reasonOption = () =>
  new Option("--reason <text>", "why, for the journal").makeOptionMandatory();

export const testOption = () =>
  new Option("--test", "work on the test deliveries that we have received");

export const toOption = (description: string) =>
  new Option("--to <ids>", `${description}; repeat it, or use commas`).argParser(
    (text, earlier: string[] = []) => [...earlier, ...text.split(",").map((id) => id.trim())],
  );

/** Runs an operation as the participant of `--as`, and prints its result. */
export async function act<Result extends object>(
  command: Command,
  operation: (gateway: Gateway, acting: Acting) => Promise<Result>,
  forPeople: (result: Result & { findings?: Finding[] }) => string[],
): Promise<void> {
  const invocation = new Invocation(command);
  const result: Result & { findings?: Finding[] } = await invocation.withGateway(
    async (gateway, subjects) => {
      const done = await operation(gateway, { as: invocation.options.as });
      if (invocation.isAudited) subjects.push(...(await rpSubjects(gateway, done)));
      return done;
    },
  );
  invocation.print(result, () => [
    ...findingLines(result.findings ?? []),
    ...forPeople(result),
    ...(command.opts().dryRun ? ["Dry run: nothing was written."] : []),
  ]);
}

/** What an import needs of its file, with progress on standard error. */
export async function importOf(file: string) {
  await requireFile(file);
  const { stderr } = process;
  let shownAt = performance.now();
  const onProgress = ({ rows, share }: Progress) => {
    if (performance.now() - shownAt < (stderr.isTTY ? 200 : 2000)) return;
    shownAt = performance.now();
    const line = `${rows} rows, ${Math.floor(share * 100)}%`;
    stderr.write(stderr.isTTY ? `${line}\r` : `${line}\n`);
  };
  return { file, onProgress };
}

/** The file appears whole or not at all, and for its owner alone: it names people. */
export async function intoFile<Result>(
  path: string,
  fill: (write: (text: string) => Promise<void>) => Promise<Result>,
) {
  const partial = `${path}.partial`;
  const file = await open(partial, "w", 0o600).catch((error: unknown) => {
    throw new UsageError(`Cannot write ${path} (${errorCode(error)}). Give another --output.`);
  });
  try {
    const result = await fill((text) => file.writeFile(text)).finally(() => file.close());
    await rename(partial, path);
    return result;
  } finally {
    await rm(partial, { force: true });
  }
}
