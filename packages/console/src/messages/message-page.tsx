import {
  type Case,
  type Conversation,
  contentEntries,
  type MessageDetails,
} from "@weibel/operations";
import { rpParticipants } from "@weibel/rp";
import {
  contactOf,
  contentModelOf,
  formatAhvNumber,
  isPremiumReduction,
  outlineOf,
  type PersonOutline,
  nameOf as typeNameOf,
  typeOfMessage,
} from "@weibel/rules";
import { words } from "@weibel/words";
import { Outcome } from "../attention/controls.js";
import { LineCards } from "../attention/line-card.js";
import { Documents } from "../documents/documents-card.js";
import { Page } from "../page.js";
import { usePageContext } from "../page-context.js";
import { Card, Facts, Findings, History, Office, State, TestMark, Time, Trace } from "../parts.js";
import { MessageActions } from "./actions.js";
import { BusinessCase, EventReports, Forwarding, Rejection } from "./case-cards.js";
import { Elements } from "./content.js";
import { Counterparts, Setback } from "./outcome.js";
import { nameOf } from "./person-name.js";

interface Props {
  details: MessageDetails;
  businessCase: Case | undefined;
  conversation: Conversation;
  previewed: number | undefined;
}

export function MessagePage({ details, businessCase, conversation, previewed }: Props) {
  const { say, type, language, schemas } = usePageContext();
  const { id, message, files, history } = details;
  const { person } = outlineOf(message ?? {});
  const known = message && typeOfMessage(message, schemas);
  const fromXsd = known?.family === "other" || (!known && message?.xsd !== undefined);
  const content = message?.eventReport ? [] : contentEntries(message?.content ?? {}, fromXsd);
  const title = known
    ? typeNameOf(known, language)
    : type(details.messageType, details.subMessageType);
  return (
    <Page title={title}>
      <div class="heading">
        <h1>
          {title} <State state={details.outcome} /> <TestMark test={details.test} />
        </h1>
        <MessageActions details={details} />
      </div>
      <Outcome />
      {!message && <p class="notice">{say(words.problems.pruned)}</p>}
      <Setback message={details} verdict={conversation.verdict} />
      <div class="columns">
        <div>
          <LineCards on={id} />
          <Counterparts conversation={conversation} />
          {message && message.findings.length > 0 && (
            <Card title={words.messages.findings}>
              <Findings findings={message.findings} />
            </Card>
          )}
          <EventReports details={details} />
          {person && <Person person={person} details={details} />}
          {files.length > 0 && <Documents id={id} files={files} previewed={previewed} />}
          {content.length > 0 && (
            <Card title={words.messages.content}>
              <Elements
                entries={content}
                fromXsd={fromXsd}
                model={known ? contentModelOf(known) : undefined}
              />
            </Card>
          )}
        </div>
        <div>
          {message && <Forwarding details={details} />}
          <Rejection details={details} />
          <Header details={details} />
          {businessCase && <BusinessCase found={businessCase} current={id} />}
          <History history={history} />
        </div>
      </div>
    </Page>
  );
}

function Person({ person, details }: { person: PersonOutline; details: MessageDetails }) {
  const { say, day, config } = usePageContext();
  const { vn, dateOfBirth, address: at } = person;
  const lines = [
    [at?.street, at?.houseNumber],
    [at?.swissZipCode ?? at?.foreignZipCode, at?.town],
  ].map((parts) => parts.filter(Boolean).join(" "));
  const hasDecrees =
    isPremiumReduction(details.messageType) &&
    rpParticipants(config).some(({ id }) => id === details.participantId);
  return (
    <Card title={words.common.person}>
      <p class="name">{nameOf({ person })}</p>
      <Facts
        facts={[
          [words.common.vn, vn && formatAhvNumber(vn)],
          [words.messages.born, dateOfBirth && day(dateOfBirth)],
          [words.messages.address, lines.filter(Boolean).join(", ")],
        ]}
      />
      {vn && hasDecrees && (
        <form class="controls" method="post" action="/rp/decrees">
          <input type="hidden" name="as" value={details.participantId} />
          <input type="hidden" name="test" value={String(details.test)} />
          <button type="submit" name="vn" value={vn}>
            {say(words.rp.decrees)}
          </button>
        </form>
      )}
    </Card>
  );
}

function Header({ details }: { details: MessageDetails }) {
  const { say } = usePageContext();
  const { direction, partnerId, participantId, packageId, duplicateOf, traceId, message } = details;
  const { header } = outlineOf(message ?? {});
  const [from, to] = direction === "in" ? [partnerId, participantId] : [participantId, partnerId];
  return (
    <Card title={words.messages.message}>
      <Facts
        facts={[
          [words.common.from, <Office id={from} />],
          [
            words.messages.firstSender,
            header.originalSenderId && <Office id={header.originalSenderId} />,
          ],
          [words.common.to, <Office id={to} />],
          [words.common.date, <Time at={details.recordedAt} />],
          [words.common.state, details.resolution && say(words.states[details.resolution])],
          [words.messages.subject, header.subject],
          [words.messages.contact, Object.values(contactOf(header) ?? {}).join(", ")],
          [
            words.common.type,
            [details.messageType, details.subMessageType].filter(Boolean).join("-"),
          ],
          [words.common.messageId, details.messageId],
          [words.messages.ourReference, header.ourBusinessReferenceId],
          [words.messages.yourReference, header.yourBusinessReferenceId],
          [words.messages.records, message?.recordCount],
          [
            words.messages.firstCopy,
            duplicateOf && <a href={`/messages/${duplicateOf}`}>{say(words.common.show)}</a>,
          ],
          [words.messages.package, packageId && <a href={`/packages/${packageId}`}>{packageId}</a>],
          [words.messages.trace, traceId && <Trace id={traceId} />],
        ]}
      />
    </Card>
  );
}
