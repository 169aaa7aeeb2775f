import type { PackageDetails } from "@weibel/operations";
import { DAY, HOUR, MINUTE, SECOND } from "@weibel/runtime";
import { words } from "@weibel/words";
import { usePageContext } from "../page-context.js";
import { Card, State } from "../parts.js";

type Step = PackageDetails["steps"][number];

/** A bar that is narrower, in percent, could not be seen. */
const THINNEST = 0.8;

/** Puts the steps on a time line. A wait is drawn no longer than all the work, or hours would leave no room for it. */
function layOut(steps: Step[]) {
  const worked = steps.reduce((sum, { milliseconds }) => sum + milliseconds, 0);
  let busyUntil = Date.parse(steps[0]?.startedAt ?? "");
  let skipped = busyUntil;
  const bars = steps.map((step) => {
    const start = Date.parse(step.startedAt);
    const waited = Math.max(start - busyUntil, 0);
    busyUntil = Math.max(busyUntil, start + step.milliseconds);
    skipped += Math.max(waited - worked, 0);
    return { ...step, waited, left: start - skipped };
  });
  const percent = (milliseconds: number) =>
    ((100 - THINNEST) * milliseconds) / (busyUntil - skipped || 1);
  return bars.map((bar) => ({
    ...bar,
    x: `${percent(bar.left).toFixed(1)}%`,
    width: `${Math.max(percent(bar.milliseconds), THINNEST).toFixed(1)}%`,
  }));
}

const UNITS = [
  [DAY, "d"],
  [HOUR, "h"],
  [MINUTE, "min"],
  [SECOND, "s"],
] as const;

function duration(milliseconds: number): string {
  const unit = UNITS.find(([size]) => milliseconds >= size);
  return unit
    ? `${(milliseconds / unit[0]).toFixed(1)} ${unit[1]}`
    : `${Math.ceil(milliseconds)} ms`;
}

/** A package's trace, from the ledger alone. */
export function ProcessingTimeline({
  details: { steps, stepsAhead, direction },
}: {
  details: PackageDetails;
}) {
  const { say, name, number, time } = usePageContext();
  if (steps.length + stepsAhead.length === 0) return null;
  const worker = ({ worker, failures }: Pick<Step, "worker" | "failures">) => (
    <div>
      {name(words.workers, worker === "ingest" && direction === "out" ? "receipt" : worker)}
      <small>
        <code>{worker}</code>
        {failures > 0 && ` · ${say(words.messages.failedAttempts({ count: number(failures) }))}`}
      </small>
    </div>
  );
  return (
    <Card title={words.messages.processing}>
      <ol class="processing">
        {layOut(steps).map((step) => (
          <li>
            {worker(step)}
            <svg height="14" aria-hidden="true">
              <rect class="track" width="100%" y="6" height="2" />
              <rect x={step.x} width={step.width} height="14" rx="3" />
            </svg>
            <div title={time(step.startedAt)}>
              {duration(step.milliseconds)}
              {step.waited >= 1 && (
                <small>{say(words.messages.waited({ time: duration(step.waited) }))}</small>
              )}
            </div>
          </li>
        ))}
        {stepsAhead.map((step) => (
          <li>
            {worker(step)}
            <small lang="en">{step.lastError}</small>
            <div>
              <State state={step.failures > 0 ? "error" : "pending"} />
            </div>
          </li>
        ))}
      </ol>
    </Card>
  );
}
