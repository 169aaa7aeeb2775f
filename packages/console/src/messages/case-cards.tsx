import type { Case, MessageDetails } from "@weibel/operations";
import { words as attentionWords, holdReasons } from "../attention/words.js";
import { usePageContext } from "../page-context.js";
import { Card, Facts, Office, State, Time } from "../parts.js";
import { common } from "../words/common.js";
import { ForwardLink } from "./actions.js";
import { words } from "./words.js";

export function Forwarding({
  id,
  form,
}: {
  id: string;
  form: NonNullable<MessageDetails["form"]>;
}) {
  const { say, name, mayAct } = usePageContext();
  const { state, holdReason, rules, forwardedIn, belongsAt, signatureSheet } = form;
  if (state === "routing") return null;
  return (
    <Card title={words.forwarding}>
      <p>
        <State state={state} /> {holdReason && name(holdReasons, holdReason)}{" "}
        {forwardedIn && <a href={`/packages/${forwardedIn}`}>{say(words.package)}</a>}
        <small>{rules.join(", ")}</small>
      </p>
      {belongsAt && (
        <p>
          {say(words.belongsAt)} <Office id={belongsAt} />
        </p>
      )}
      {signatureSheet === "arrived" && <p>{say(words.signatureArrived)}</p>}
      {mayAct && state !== "forwarded" && signatureSheet !== "arrived" && (
        <form
          class="controls"
          method="post"
          action={`/messages/${id}/signature-${signatureSheet ? "arrived" : "awaited"}`}
        >
          <button type="submit">
            {say(signatureSheet ? words.signatureArrived : words.signatureAwaited)}
          </button>
        </form>
      )}
      {mayAct && form.forwardable && (
        <form class="controls" method="post" action={`/messages/${id}/release`}>
          <ForwardLink id={id} />
          {state === "held" && <button type="submit">{say(attentionWords.release)}</button>}
        </form>
      )}
    </Card>
  );
}

/** What a person can do about a rejected message, beside asking its sender for a new one. */
export function Rejection({ details: { id, forwardable } }: { details: MessageDetails }) {
  const { say, mayAct } = usePageContext();
  if (!mayAct) return null;
  return (
    <Card title={words.notDelivered}>
      <form class="controls" method="post" action={`/messages/${id}/release`}>
        <button type="submit" data-confirm={`${say(words.deliverAnyway)}?`}>
          {say(words.deliverAnyway)}
        </button>
        {forwardable && <ForwardLink id={id} />}
      </form>
    </Card>
  );
}

/** On a message of ours, what partners have reported. On a report, what it says and about which. */
export function EventReports({ details: { id, eventReports } }: { details: MessageDetails }) {
  const { say } = usePageContext();
  if (eventReports.length === 0) return null;
  return (
    <Card title={words.eventReport}>
      {eventReports.map((report) => {
        const other = report.id === id ? report.about : report.id;
        return (
          <>
            <p class={`notice ${report.verdict === "negative" ? "bad" : "good"}`}>
              {say(words[report.verdict])} <Time at={report.at} />{" "}
              {other && (
                <a href={`/messages/${other}`}>
                  {say(report.id === id ? words.ourMessage : words.eventReport)}
                </a>
              )}
            </p>
            {report.notices.map((notice) => (
              <p>{notice}</p>
            ))}
          </>
        );
      })}
    </Card>
  );
}

export function BusinessCase({ found, current }: { found: Case; current: string }) {
  const { say, type, office, mayAct } = usePageContext();
  const sheets = found.signatureSheets.filter(({ state }) => state === "awaited");
  const paper = [
    ...found.paperToCome.map(({ name }) => name ?? "?"),
    ...sheets.map(({ formNumber = "" }) => `${say(words.signatureSheet)} ${formNumber}`),
  ].join(", ");
  return (
    <Card title={words.case}>
      <p>
        <State state={found.state} /> {found.businessProcessId}
      </p>
      <ol class="steps">
        {found.messages.map(
          ({ id, messageType, subMessageType, direction, partnerId, at, failed }) => (
            <li aria-current={id === current || undefined}>
              <a href={`/messages/${id}`}>{type(messageType, subMessageType)}</a>{" "}
              {failed && <State state="failed" />}
              <small>
                <Time at={at} /> {say(direction === "in" ? common.from : common.to)}{" "}
                {office(partnerId) ?? partnerId}
              </small>
            </li>
          ),
        )}
      </ol>
      {paper && <Facts facts={[[words.paper, paper]]} />}
      {mayAct && found.state === "open" && (
        <form class="controls" method="post" action={`/messages/${current}/close-case`}>
          <button type="submit" data-confirm={`${say(words.closeCase)}?`}>
            {say(words.closeCase)}
          </button>
        </form>
      )}
    </Card>
  );
}
