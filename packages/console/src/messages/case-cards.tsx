import type { Case, MessageDetails } from "@weibel/operations";
import { words } from "@weibel/words";
import { usePageContext } from "../page-context.js";
import { Card, Facts, Office, State, Time } from "../parts.js";
import { ForwardLink } from "./actions.js";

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
    <Card title={words.messages.forwarding}>
      <p>
        <State state={state} /> {holdReason && name(words.holdReasons, holdReason)}{" "}
        {forwardedIn && <a href={`/packages/${forwardedIn}`}>{say(words.messages.package)}</a>}
        <small>{rules.join(", ")}</small>
      </p>
      {belongsAt && (
        <p>
          {say(words.messages.belongsAt)} <Office id={belongsAt} />
        </p>
      )}
      {signatureSheet === "arrived" && <p>{say(words.messages.signatureArrived)}</p>}
      {mayAct && state !== "forwarded" && signatureSheet !== "arrived" && (
        <form
          class="controls"
          method="post"
          action={`/messages/${id}/signature-${signatureSheet ? "arrived" : "awaited"}`}
        >
          <button type="submit">
            {say(
              signatureSheet ? words.messages.signatureArrived : words.messages.signatureAwaited,
            )}
          </button>
        </form>
      )}
      {mayAct && form.forwardable && (
        <form class="controls" method="post" action={`/messages/${id}/release`}>
          <ForwardLink id={id} />
          {state === "held" && <button type="submit">{say(words.workList.release)}</button>}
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
    <Card title={words.messages.notDelivered}>
      <form class="controls" method="post" action={`/messages/${id}/release`}>
        <button type="submit" data-confirm={`${say(words.messages.deliverAnyway)}?`}>
          {say(words.messages.deliverAnyway)}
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
    <Card title={words.messages.eventReport}>
      {eventReports.map((report) => {
        const other = report.id === id ? report.about : report.id;
        return (
          <>
            <p class={`notice ${report.verdict === "negative" ? "bad" : "good"}`}>
              {say(words.messages[report.verdict])} <Time at={report.at} />{" "}
              {other && (
                <a href={`/messages/${other}`}>
                  {say(report.id === id ? words.messages.ourMessage : words.messages.eventReport)}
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
    ...sheets.map(({ formNumber = "" }) => `${say(words.messages.signatureSheet)} ${formNumber}`),
  ].join(", ");
  return (
    <Card title={words.messages.case}>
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
                <Time at={at} /> {say(direction === "in" ? words.common.from : words.common.to)}{" "}
                {office(partnerId) ?? partnerId}
              </small>
            </li>
          ),
        )}
      </ol>
      {paper && <Facts facts={[[words.messages.paper, paper]]} />}
      {mayAct && found.state === "open" && (
        <form class="controls" method="post" action={`/messages/${current}/close-case`}>
          <button type="submit" data-confirm={`${say(words.messages.closeCase)}?`}>
            {say(words.messages.closeCase)}
          </button>
        </form>
      )}
    </Card>
  );
}
