import {
  failedInRun,
  isRunSent,
  listRuns,
  type Preview,
  previewBatch,
  type RunJson,
  readRun,
  requestRun,
} from "@weibel/rp";
import { zurichTime } from "@weibel/rules";
import { type Gateway, type JobHandler, workOff } from "@weibel/runtime";
import { type Command, Option } from "commander";
import { wholeNumber } from "../../option-values.js";
import { plural, table } from "../../text.js";
import { show } from "./acting.js";

export function addRunCommands(rp: Command): void {
  rp.command("run")
    .description("process what has arrived, then bundle and send")
    .option("--preview", "show what a run would find, and do nothing")
    .addOption(
      new Option("--no-wait", "leave it to the workers, and return at once").conflicts("preview"),
    )
    .action(({ preview, wait }: { preview?: boolean; wait: boolean }, command: Command) => {
      if (preview) return show(command, previewBatch, previewLines);
      return show(
        command,
        async (gateway, acting) => {
          const id = await requestRun(gateway, acting);
          if (wait) await seeThrough(gateway, id);
          const run = await readRun(gateway, id, acting);
          const ok = run?.failures.length === 0;
          if (!ok) process.exitCode = 1;
          return { ok, run };
        },
        ({ run }) => (run ? runLines(run) : []),
      );
    });

  rp.command("runs")
    .description("list the latest runs")
    .option("--limit <number>", "how many", wholeNumber, 10)
    .action((options: { limit: number }, command: Command) =>
      show(
        command,
        (gateway, acting) => listRuns(gateway, { ...options, ...acting }),
        (runs) => (runs.length > 0 ? runs.flatMap(runLines) : ["No runs."]),
      ),
    );
}

/** Joins in the work, so that the run also ends where no worker is running. */
export async function seeThrough(gateway: Gateway, runId: string): Promise<void> {
  const { rpWorkers } = await import("../../workers.js");
  const handlers = rpWorkers.flatMap((worker): JobHandler[] => worker.create(gateway).jobs);
  await workOff(gateway, handlers, () => isRunSent(gateway, runId));
}

export const swissTime = (instant: string) =>
  Object.values(zurichTime(new Date(instant))).join(" ");

function bundleRow({
  messageType,
  recipientId,
  messages,
}: Omit<Preview["bundles"][number], "test">) {
  const way = messageType ? `${messageType} to` : "from";
  return [`${way} ${recipientId}`, plural(messages, "message")];
}

function runLines(run: RunJson) {
  const {
    requestedAt,
    scheduled,
    state,
    processed,
    confirmed,
    declined,
    waiting,
    bundles,
    failures,
  } = run;
  const failed = failedInRun(run);
  return [
    `${scheduled ? "Scheduled run" : "Run"} of ${swissTime(requestedAt)}, ${state}: ${processed} processed, ${plural(bundles.length, "bundle")}.`,
    ...(confirmed || declined || failed
      ? [`  ${confirmed ?? 0} confirmed, ${declined ?? 0} declined, ${failed} failed.`]
      : []),
    ...table(
      [
        ...bundles.map((bundle) => [...bundleRow(bundle), bundle.state]),
        ...failures.map((failure) => [
          ...bundleRow(failure),
          `left for the next run: ${failure.error}`,
        ]),
      ],
      "  ",
    ),
    ...(waiting > 0
      ? [`  ${waiting} wait for weibel rp answer, or for the register to be filled.`]
      : []),
  ];
}

function previewLines({ nextRunAt, toProcess, bundles }: Preview): string[] {
  return [
    nextRunAt ? `The next scheduled run is due ${swissTime(nextRunAt)}.` : "No run is scheduled.",
    toProcess.length > 0 ? "To process:" : "Nothing to process.",
    ...table(
      toProcess.map(({ senderId, messages }) => [`from ${senderId}`, plural(messages, "message")]),
      "  ",
    ),
    bundles.length > 0 ? "To send:" : "Nothing to send so far.",
    ...table(
      bundles.map((bundle) => [...bundleRow(bundle), bundle.test ? "TEST" : ""]),
      "  ",
    ),
  ];
}
