import { stat } from "node:fs/promises";
import {
  type Inspection,
  inspectFile,
  inspectOptionsOf,
} from "@weibel/operations/receiving/inspect";
import { openSchemas } from "@weibel/operations/types/schemas";
import type { Command } from "commander";
import { Invocation, UsageError } from "../invocation.js";
import { elementLines, messageLines, type Setting } from "../message-text.js";
import { findingLines, plural } from "../text.js";

export async function requireFile(path: string): Promise<void> {
  const stats = await stat(path).catch(() => undefined);
  if (!stats?.isFile()) throw new UsageError(`${path} is ${stats ? "not a file" : "not there"}.`);
}

export function defineInspect(definition: Command): void {
  definition
    .option(
      "--schemas <folder>",
      "read and check by these XSDs (default: the config's schemas.folder)",
    )
    .action(async (file: string, flags: { schemas?: string }, command: Command) => {
      const invocation = new Invocation(command);
      await requireFile(file);
      const config = await invocation.configIfAny();
      const options = { ...inspectOptionsOf(config), ...flags };
      const inspection = await inspectFile(file, options);
      const schemas =
        options.schemas === undefined ? undefined : await openSchemas(options.schemas);
      invocation.print(
        inspection,
        () => inspectionLines(inspection, { config, schemas }),
        inspection.ok,
      );
    });
}

function inspectionLines(inspection: Inspection, setting: Setting): string[] {
  const { ok, findings, messages = [], envelope, receipt } = inspection;
  const all = [...findings, ...messages.flatMap((message) => message.findings)];
  const errors = all.filter(({ severity }) => severity === "error").length;
  const summary = `${plural(errors, "error")}, ${plural(all.length - errors, "warning")}`;
  return [
    ...(envelope ? ["sedex envelope", ...elementLines(envelope), ""] : []),
    ...(receipt ? ["sedex receipt", ...elementLines(receipt), ""] : []),
    ...messages.flatMap((message) => [...messageLines(message, setting), ""]),
    ...(findings.length > 0 ? [...findingLines(findings), ""] : []),
    `${ok ? "OK" : "Not usable as it is"}: ${messages.length > 0 ? `${plural(messages.length, "message")}, ` : ""}${summary}.`,
  ];
}
