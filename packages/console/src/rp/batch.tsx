import type { BatchOverview, Preview, RunJson } from "@weibel/rp";
import { failedInRun } from "@weibel/rp";
import { rpTypes } from "@weibel/rules";
import { words } from "@weibel/words";
import { usePageContext } from "../page-context.js";
import { Card, Facts, Office, State, Table, TestMark, Time } from "../parts.js";
import { Failure } from "./parts.js";

/** A run takes a while, and is not late for that. */
const LATE_SECONDS = 15 * 60;

export function BatchFacts({ batch }: { batch: BatchOverview }) {
  const { say, number } = usePageContext();
  const { nextRunAt, lastSuccessAt, lateSeconds, toProcess, toSend, owed, awaited } = batch;
  return (
    <>
      <p class="name">
        {nextRunAt ? <Time at={nextRunAt} /> : say(words.rp.notScheduled)}{" "}
        {lateSeconds > LATE_SECONDS && <State state="overdue" />}
      </p>
      <Facts
        facts={[
          [words.rp.toProcess, number(toProcess)],
          [words.rp.toSend, number(toSend)],
          [words.rp.owed, number(owed.running + owed.overdue)],
          [words.rp.awaited, number(awaited.running + awaited.overdue)],
          [words.rp.lastSuccess, lastSuccessAt && <Time at={lastSuccessAt} />],
        ]}
      />
    </>
  );
}

export function BatchPreview({ preview: { toProcess, bundles } }: { preview: Preview }) {
  const { say, number, type } = usePageContext();
  // A bundle has one message type, and may mix its subtypes.
  const contentsOf = (messageType: string | null) =>
    Object.values(rpTypes)
      .filter((one) => one.messageType === messageType)
      .map(({ subMessageType }) => type(messageType, subMessageType))
      .join(", ");
  const rows = [
    ...toProcess.map(({ senderId, messages }) => ({
      step: say(words.rp.toProcess),
      partnerId: senderId,
      messages,
      test: false,
    })),
    ...bundles.map(({ recipientId, messageType, messages, test }) => ({
      step: `${say(words.rp.toSend)}: ${contentsOf(messageType)}`,
      partnerId: recipientId,
      messages,
      test,
    })),
  ];
  return (
    <Card title={words.rp.preview}>
      {rows.length === 0 ? (
        <p class="quiet">{say(words.rp.nothingWaits)}</p>
      ) : (
        <Table heads={[words.rp.step, words.common.partner, words.common.messages]}>
          {rows.map(({ step, partnerId, messages, test }) => (
            <tr>
              <td>
                {step} <TestMark test={test} />
              </td>
              <td>
                <Office id={partnerId} />
              </td>
              <td>{number(messages)}</td>
            </tr>
          ))}
        </Table>
      )}
    </Card>
  );
}

export function Runs({ runs }: { runs: RunJson[] }) {
  const { say, number } = usePageContext();
  if (runs.length === 0) return null;
  return (
    <Card title={words.rp.runs}>
      <ol class="steps">
        {runs.map(({ requestedAt, state, processed, confirmed, declined, bundles, failures }) => (
          <li>
            <Time at={requestedAt} /> <State state={failures.length > 0 ? "failed" : state} />
            <small>
              {say(
                words.rp.runResult({
                  processed: number(processed),
                  bundles: number(bundles.length),
                }),
              )}
            </small>
            {Boolean(confirmed || declined || failedInRun({ bundles, failures })) && (
              <small>
                {say(
                  words.rp.runOutcomes({
                    confirmed: number(confirmed ?? 0),
                    declined: number(declined ?? 0),
                    failed: number(failedInRun({ bundles, failures })),
                  }),
                )}
              </small>
            )}
            {failures.map(({ recipientId, error, text }) => (
              <div>
                <small>{recipientId}</small>
                <Failure message={error} text={text} />
              </div>
            ))}
          </li>
        ))}
      </ol>
    </Card>
  );
}
