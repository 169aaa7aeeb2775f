import type { Timeline } from "@weibel/rp";
import { words } from "@weibel/words";
import { usePageContext } from "../page-context.js";
import { Card, State } from "../parts.js";
import { Reason } from "./reason.js";

/** How a person's decrees came about, with what was withdrawn on the way. */
export function History({ history }: Pick<Timeline, "history">) {
  const { say, day } = usePageContext();
  return (
    <Card title={words.common.history}>
      <ol class="steps">
        {history.map(({ kind, decreeId, outcome, correction, ...step }) => (
          <li>
            {say(words.rpKinds[kind])} {decreeId}{" "}
            {correction ? (
              <span class="badge">{say(words.rp.withdrawn)}</span>
            ) : (
              kind !== "mutation" && <State state={outcome} />
            )}
            <small>
              {day(step.day)} ·{" "}
              {[step.beginMonth, step.endMonth, step.stopMonth, step.mutationDate]
                .flatMap((date) => (date ? day(date) : []))
                .join(" – ")}
            </small>
            <Reason about={kind} code={step.reason} />
            {correction && (
              <small>
                {say(words.rp.withdrawnOn({ day: day(correction.day) }))}
                {correction.reason &&
                  `: ${correction.text ? say(correction.text) : correction.reason}`}
              </small>
            )}
          </li>
        ))}
      </ol>
    </Card>
  );
}
