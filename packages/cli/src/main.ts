import { setFlagsFromString } from "node:v8";
import { RuleRefusal } from "@weibel/operations";
import { ConfigError, describeError, isExplained, VERSION } from "@weibel/runtime";
import { Command, CommanderError } from "commander";
import { addAudit, addTokens } from "./commands/access.js";
import { addCases } from "./commands/cases.js";
import { addDemo } from "./commands/demo.js";
import { addDoctor } from "./commands/doctor.js";
import { addForward } from "./commands/forward.js";
import { addInit } from "./commands/init.js";
import { addInspect } from "./commands/inspect.js";
import { addMigrate } from "./commands/migrate.js";
import { addPrune } from "./commands/prune.js";
import { addRemedies } from "./commands/remedies.js";
import { addRp } from "./commands/rp/index.js";
import { addRun } from "./commands/run.js";
import { addSearch } from "./commands/search.js";
import { addSend } from "./commands/send.js";
import { addStatus } from "./commands/status.js";
import { addTypes } from "./commands/types.js";
import { addVerify } from "./commands/verify.js";
import { DEFAULT_CONFIG, UsageError } from "./invocation.js";
import { findingLines, forTerminal } from "./text.js";

export function createProgram(): Command {
  const program = new Command("weibel")
    .description("A gateway for Swiss social-insurance messages behind a sedex adapter")
    .version(VERSION)
    .option("-c, --config <file>", `the config (default: $WEIBEL_CONFIG, else ${DEFAULT_CONFIG})`)
    .option("--as <id>", "the participant to act as, if there are several")
    .option("--json", "print JSON")
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError("(--help shows how to call it)")
    .exitOverride();
  for (const add of [
    addRun,
    addDemo,
    addInit,
    addMigrate,
    addInspect,
    addTypes,
    addStatus,
    addSend,
    addForward,
    addCases,
    addSearch,
    addRemedies,
    addRp,
    addTokens,
    addAudit,
    addPrune,
    addDoctor,
    addVerify,
  ])
    add(program);
  return program;
}

/** Exits with 0 (fine), 1 (refused, or has errors) or 2 (wrong call). */
export async function main(argv: string[]): Promise<void> {
  // V8 would let garbage reach four times the live heap, so memory would grow with a list's length.
  setFlagsFromString("--heap-growing-percent=40");
  // A reader that has seen enough, such as `head`, is no failure.
  process.stdout.on("error", () => {});
  const program = createProgram();
  try {
    await program.parseAsync(argv);
  } catch (error) {
    process.exitCode = report(error, program.opts().json === true);
  }
  // A service that is away can leave handles behind that would keep the process alive.
  await Promise.all(
    [process.stdout, process.stderr].map((s) => new Promise((done) => s.write("", done))),
  );
  process.exit();
}

function report(error: unknown, json: boolean): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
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
