import { RuleRefusal } from "@weibel/operations";
import { ConfigError, describeError, isExplained } from "@weibel/runtime";
import { UsageError } from "./invocation.js";
import { findingLines, forTerminal } from "./text.js";

/** Says why a command has failed, and gives its exit code. */
export function report(error: unknown, json: boolean): number {
  if (error instanceof RuleRefusal) {
    const { findings } = error;
    if (json) process.stdout.write(`${JSON.stringify({ ok: false, findings }, null, 2)}\n`);
    else
      process.stderr.write(
        forTerminal([...findingLines(findings), "Refused; nothing was changed."]),
      );
    return 1;
  }
  const message = isExplained(error) ? error.message : `Weibel failed: ${explainCrash(error)}`;
  if (json) process.stdout.write(`${JSON.stringify({ ok: false, error: message }, null, 2)}\n`);
  process.stderr.write(`${message}\n`);
  return error instanceof UsageError || error instanceof ConfigError ? 2 : 1;
}

/** A system error's own words name the file, which is what the caller needs. */
function explainCrash(error: unknown): string {
  return error instanceof Error && "syscall" in error ? error.message : describeError(error);
}
