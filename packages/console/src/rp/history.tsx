import type { Step, Timeline } from "@weibel/rp";
import { lookUp, type Text, words } from "@weibel/words";
import { type PageContext, usePageContext } from "../page-context.js";
import { Card, State } from "../parts.js";
import { francs, insurerNamed } from "./parts.js";
import { Reason } from "./reason.js";

/** How a person's decrees came about, with what was withdrawn on the way. */
export function History({ history }: Pick<Timeline, "history">) {
  const context = usePageContext();
  const { say, day } = context;
  return (
    <Card title={words.common.history}>
      <ol class="steps">
        {history.map((step) => {
          const { kind, decreeId, state, correction, messageRef } = step;
          const title = `${say(words.rpKinds[kind])} ${decreeId}`;
          const own = lookUp(words.entryStates, state);
          return (
            <li>
              {messageRef ? <a href={`/messages/${messageRef}`}>{title}</a> : title}{" "}
              {own ? <span class="badge">{say(own)}</span> : <State state={state} />}
              <small>{say(words.rp.issuedOn({ day: step.day }))}</small>
              {!step.liftedEnd && <Reason about={kind} code={step.reason} />}
              {particularsOf(context, step).map((text) => text && <small>{say(text)}</small>)}
              {correction && (
                <small>
                  {say(words.rp.withdrawnOn({ day: day(correction.day) }))}
                  {correction.reason &&
                    `: ${correction.text ? say(correction.text) : correction.reason}`}
                </small>
              )}
            </li>
          );
        })}
      </ol>
    </Card>
  );
}

function particularsOf(context: PageContext, step: Step): (Text | "" | false | undefined)[] {
  const {
    beginMonth = "",
    endMonth = "",
    amount,
    stopMonth,
    mutationDate,
    premium,
    liftedEnd,
  } = step;
  const { contractEndDate, otherInsurance, agency, reason } = step;
  const { rp } = words;
  return [
    amount && rp.terms({ beginMonth, endMonth, amount: francs(amount) }),
    step.limitation && rp.capped,
    stopMonth && (step.annuls ? rp.annuls : rp.lastMonth({ month: stopMonth })),
    liftedEnd && rp.coverGoesOn({ day: liftedEnd }),
    mutationDate && reason === "6" && rp.holdsFrom({ day: mutationDate }),
    premium && rp.premium({ premium: francs(premium) }),
    contractEndDate && rp.coverEnds({ day: contractEndDate }),
    otherInsurance && rp.otherInsurer({ insurer: insurerNamed(context, otherInsurance) }),
    agency && rp.otherAgency({ agency }),
  ];
}
