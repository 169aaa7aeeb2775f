import type { MessageSummary, PackageDetails } from "@weibel/operations";
import { words } from "@weibel/words";
import { ActionForm, Outcome } from "../attention/controls.js";
import { LineCards } from "../attention/line-card.js";
import { Page } from "../page.js";
import { usePageContext } from "../page-context.js";
import {
  Card,
  Facts,
  Findings,
  History,
  More,
  Office,
  State,
  TestMark,
  Time,
  Trace,
} from "../parts.js";
import { MessageTable } from "./message-table.js";
import { ProcessingTimeline } from "./processing-timeline.js";

interface Props {
  details: PackageDetails;
  items: MessageSummary[];
  nextCursor: string | null;
}

export function PackagePage({ details, items, nextCursor }: Props) {
  const { say, type } = usePageContext();
  const { id, state, test, archived, dataFile, envelopeFile, findings, attention, prunedAt } =
    details;
  const title = `${say(words.messages.package)}: ${type(details.messageType)}`;
  const download = (half: string, label: string) => (
    <a class="button" href={`/api/v1/packages/${id}/${half}`}>
      {label}
    </a>
  );
  return (
    <Page title={title}>
      <div class="heading">
        <h1>
          {title} <State state={state} /> <TestMark test={test} />
        </h1>
        <div class="controls">
          {archived && envelopeFile && download("envelope", say(words.messages.envelope))}
          {archived && dataFile && download("data", say(words.messages.originalPackage))}
        </div>
      </div>
      <Outcome />
      {state === "dismissed" && details.duplicateOf && !details.reopenable && (
        <p class="notice">
          {say(words.messages.cameAgain)}{" "}
          <a href={`/packages/${details.duplicateOf}`}>{say(words.messages.goodCopy)}</a>
        </p>
      )}
      {details.reopenable && (
        <ActionForm action={`/packages/${id}/reopen`} class="controls undo">
          <button type="submit">{say(words.workList.reopen)}</button>
        </ActionForm>
      )}
      {prunedAt && <p class="notice">{say(words.problems.pruned)}</p>}
      <div class="columns">
        <div>
          <LineCards />
          {attention.some(({ kind }) => kind === "rejected") && (
            <p>
              <a href={`/messages?packageId=${id}&state=rejected`}>
                {say(words.messages.showRejected)}
              </a>
            </p>
          )}
          {findings.length > 0 && (
            <Card title={words.messages.findings}>
              <Findings findings={findings} />
            </Card>
          )}
          <ProcessingTimeline details={details} />
          {items.length > 0 && (
            <Card title={words.common.messages}>
              <MessageTable items={items} />
              <More cursor={nextCursor} />
            </Card>
          )}
        </div>
        <div>
          <Envelope details={details} />
          <History history={details.history} />
        </div>
      </div>
    </Page>
  );
}

function Envelope({ details }: { details: PackageDetails }) {
  const { say, number } = usePageContext();
  const { direction, partnerId, participantId, dataFile, dataSize, duplicateOf, traceId } = details;
  const [from, to] = direction === "in" ? [partnerId, participantId] : [participantId, partnerId];
  const size = dataSize && say(words.messages.bytes({ count: number(Number(dataSize)) }));
  return (
    <Card title={words.messages.envelope}>
      <Facts
        facts={[
          [words.common.from, from && <Office id={from} />],
          [words.common.to, to && <Office id={to} />],
          [words.common.date, <Time at={details.recordedAt} />],
          [words.messages.envelopeId, details.envelopeId],
          [
            words.messages.file,
            [dataFile ?? details.envelopeFile, size].filter(Boolean).join(", "),
          ],
          [
            words.messages.firstCopy,
            duplicateOf && <a href={`/packages/${duplicateOf}`}>{say(words.common.show)}</a>,
          ],
          [words.messages.package, details.id],
          [words.messages.trace, traceId && <Trace id={traceId} />],
        ]}
      />
    </Card>
  );
}
