import { limitHeapGrowth } from "@weibel/runtime/heap";
import { VERSION } from "@weibel/runtime/version";
import { Command, CommanderError } from "commander";
import { COMMANDS, type Define, loadCommands } from "./command-list.js";
import { DEFAULT_CONFIG } from "./default-config.js";

/** The commands that are not `loaded` are only listed. */
export function programWith(loaded: Map<string, Define>): Command {
  const program = new Command("weibel")
    .description("A gateway for Swiss social-insurance messages behind a sedex adapter")
    .version(VERSION)
    .option("-c, --config <file>", `the config (default: $WEIBEL_CONFIG, else ${DEFAULT_CONFIG})`)
    .option("--as <id>", "the participant to act as, if there are several")
    .option("--user <name>", "who runs the command, for the audit trail (default: $WEIBEL_USER)")
    .option("--json", "print JSON")
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError("(--help shows how to call it)")
    .exitOverride();
  for (const [name, { takes = "", summary }] of COMMANDS) {
    const command = program.command(`${name} ${takes}`.trim()).description(summary);
    loaded.get(name)?.(command);
  }
  return program;
}

/** Exits with 0 (fine), 1 (refused, or has errors) or 2 (wrong call). */
export async function main(argv: string[]): Promise<void> {
  // A reader that has seen enough, such as `head`, is no failure.
  process.stdout.on("error", () => {});
  const program = programWith(await loadCommands(argv.slice(2)));
  // Not earlier: once a flag has changed, Node compiles its own modules without their code cache.
  limitHeapGrowth();
  try {
    await program.parseAsync(argv);
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
    else
      process.exitCode = (await import("./report.js")).report(error, program.opts().json === true);
  }
  // A service that is away can leave handles behind that would keep the process alive.
  await Promise.all(
    [process.stdout, process.stderr].map((s) => new Promise((done) => s.write("", done))),
  );
  process.exit();
}
