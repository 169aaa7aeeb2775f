import type { Conversation, MessageSummary } from "@weibel/operations";
import { rpTypes } from "@weibel/rules";
import { words } from "@weibel/words";
import { usePageContext } from "../page-context.js";
import { State, Time } from "../parts.js";
import { Reason } from "../rp/reason.js";
import { Elements } from "./content.js";

/** What has become of a message, and why. */
export function Standing({ message }: { message: MessageSummary }) {
  const { say, name, office } = usePageContext();
  const { resolution, outcome } = message;
  return (
    <>
      <State state={outcome} />
      {resolution && resolution !== outcome && <small>{name(words.states, resolution)}</small>}
      {message.forwardedTo && (
        <small>
          {say(
            words.workList.addressedTo({
              office: office(message.forwardedTo) ?? message.forwardedTo,
            }),
          )}
        </small>
      )}
      <Cause message={message} />
      {message.replacedBy && <small>{say(words.messages.replaced)}</small>}
    </>
  );
}

const requestKindOf = ({ subMessageType }: MessageSummary) =>
  subMessageType === rpTypes.stop.subMessageType ? "stop" : "decree";

function Cause({ message }: { message: MessageSummary }) {
  const { name } = usePageContext();
  const { outcome, outcomeReason: code } = message;
  if (!code) return null;
  if (outcome === "failed") return <small>{name(words.receipts, code)}</small>;
  if (message.reportId) return <small>{code}</small>;
  return <Reason about={requestKindOf(message)} code={code} />;
}

/** What an answer may name beside its reason. */
const PARTICULARS = ["newInsurance", "agency", "stopMonth"];

/** At the top of its own page, why a message has been declined or has failed. */
export function Setback({
  message,
  verdict = {},
}: {
  message: MessageSummary;
  verdict: Conversation["verdict"];
}) {
  const { say, office } = usePageContext();
  const { outcome, outcomeReason: code, packageId, reportId, replacedBy, forwardedTo } = message;
  if (outcome !== "declined" && outcome !== "failed") return null;
  const { messages } = words;
  const what = forwardedTo
    ? messages[outcome === "failed" ? "forwardingFailed" : "forwardingDeclined"]({
        office: office(forwardedTo) ?? forwardedTo,
      })
    : outcome === "failed"
      ? messages.notArrived
      : messages[reportId ? "declined" : (`${requestKindOf(message)}Declined` as const)];
  const particulars = Object.entries(verdict).filter(([name]) => PARTICULARS.includes(name));
  return (
    <div class="notice bad setback">
      <strong>{say(what)}</strong> {code && `(${say(words.messages.reasonCode({ code }))})`}
      {!reportId && <Cause message={message} />}
      {particulars.length > 0 && <Elements elements={Object.fromEntries(particulars)} />}
      {outcome === "failed" && !forwardedTo && (
        <a href={`/packages/${packageId}`}>{say(messages.toPackage)}</a>
      )}
      {reportId && <a href={`/messages/${reportId}`}>{say(messages.toReport)}</a>}
      {replacedBy && (
        <p>
          {say(messages.wasReplaced)}{" "}
          <a href={`/messages/${replacedBy}`}>{say(messages.toReplacement)}</a>
        </p>
      )}
    </div>
  );
}

/** Links a request to its answers, and an answer to its request. */
export function Counterparts({
  conversation: { request, answers },
}: {
  conversation: Conversation;
}) {
  const { say, type } = usePageContext();
  const links = [
    ...(request ? [{ label: words.messages.answerTo, other: request }] : []),
    ...answers.map((other) => ({ label: words.messages.answer, other })),
  ];
  if (links.length === 0) return null;
  return (
    <ul class="card counterparts">
      {links.map(({ label, other }) => (
        <li>
          <a href={`/messages/${other.id}`}>
            {say(label)}: {type(other.messageType, other.subMessageType)}
          </a>
          <State state={other.outcome} />
          <span class="quiet">
            <Time at={other.recordedAt} />
          </span>
        </li>
      ))}
    </ul>
  );
}
