import type { StoredMessage } from "@weibel/ledger";
import {
  type BatchOverview,
  type DeadlineJson,
  type JournalLineJson,
  type PendingChange,
  type Preview,
  type ReactionJson,
  type RunJson,
  rpParticipants,
} from "@weibel/rp";
import { formatAhvNumber } from "@weibel/rules";
import { words } from "@weibel/words";
import { ActionForm, Outcome } from "../attention/controls.js";
import { LineCards } from "../attention/line-card.js";
import { usePageContext } from "../page-context.js";
import { Card, More, Office, State, TestMark, Time } from "../parts.js";
import { BatchFacts, BatchPreview, Runs } from "./batch.js";
import { DecreeSearch } from "./decrees-page.js";
import { Journal } from "./journal-card.js";
import { Lists } from "./lists/lists-card.js";
import { Grid, RpFrame, TimelineButton } from "./parts.js";
import { Imports } from "./pending-changes/imports-card.js";
import { Reason } from "./reason.js";

export const SHOWN = 50;

interface Props {
  as: string;
  batch: BatchOverview;
  preview: Preview;
  runs: RunJson[];
  deadlines: DeadlineJson[];
  reactions: { items: ReactionJson[]; nextCursor: string | null };
  lists: { items: StoredMessage[]; nextCursor: string | null };
  uploads: PendingChange[];
  journal: JournalLineJson[];
}

export function RpPage(props: Props) {
  const { as, batch, preview, runs, deadlines, reactions, lists, uploads, journal } = props;
  const { say, mayAct, config } = usePageContext();
  const participants = rpParticipants(config);
  return (
    <RpFrame title={say(words.common.rp)}>
      <h1>{say(words.common.rp)}</h1>
      {participants.length > 1 && (
        <nav class="tabs" aria-label={say(words.common.participant)}>
          {participants.map(({ id, name }) => (
            <a href={`/rp?as=${id}`} aria-current={id === as ? "page" : undefined}>
              {name ?? id}
            </a>
          ))}
        </nav>
      )}
      <Outcome />
      <LineCards />
      <div class="columns">
        <div>
          <Card title={words.rp.decrees}>
            <DecreeSearch as={as} />
          </Card>
          {reactions.items.length > 0 && <Reactions as={as} {...reactions} />}
          <Imports as={as} uploads={uploads} />
          {lists.items.length > 0 && <Lists {...lists} />}
          <BatchPreview preview={preview} />
          <Deadlines deadlines={deadlines} />
        </div>
        <div>
          <Card title={words.rp.nextBatch}>
            <BatchFacts batch={batch} />
            {mayAct && (
              <form class="controls" method="post" action="/rp/run">
                <button
                  class="primary"
                  type="submit"
                  name="as"
                  value={as}
                  data-confirm={say(words.rp.reallyRun)}
                >
                  {say(words.rp.runNow)}
                </button>
              </form>
            )}
          </Card>
          <Runs runs={runs} />
          {journal.length > 0 && <Journal as={as} lines={journal} />}
        </div>
      </div>
    </RpFrame>
  );
}

const searchFor = (messageId: string) => `/messages?${new URLSearchParams({ q: messageId })}`;

function Deadlines({ deadlines }: { deadlines: DeadlineJson[] }) {
  const { say, day } = usePageContext();
  return (
    <div id="deadlines">
      <Card title={words.rp.deadlines}>
        {deadlines.length === 0 ? (
          <p class="quiet">{say(words.rp.noDeadlines)}</p>
        ) : (
          <Grid
            name={words.rp.deadlines}
            heads={[words.rp.due, words.rp.answer, words.common.partner, words.common.type]}
            rows={deadlines.map(
              ({ dueDate, overdue, direction, partnerId, kind, messageId, test }) => [
                <>
                  {day(dueDate)} {overdue && <State state="overdue" />}
                </>,
                say(direction === "owed" ? words.rp.weOwe : words.rp.weAwait),
                <Office id={partnerId} />,
                <>
                  <a href={searchFor(messageId)}>{say(words.rpKinds[kind])}</a>{" "}
                  <TestMark test={test} />
                </>,
              ],
            )}
          />
        )}
        {deadlines.length === SHOWN && (
          <p class="quiet">{say(words.rp.mostUrgent({ count: String(SHOWN) }))}</p>
        )}
      </Card>
    </div>
  );
}

const titleOf = (kind: ReactionJson["kind"]) =>
  kind === "decree-rejected" || kind === "stop-rejected"
    ? words.events[`rp.${kind}`]
    : words.rpKinds[kind];

function Reactions({ as, items, nextCursor }: Props["reactions"] & { as: string }) {
  const { say, mayAct } = usePageContext();
  return (
    <div id="reactions">
      <Card title={words.rp.reactions}>
        <Grid
          name={words.rp.reactions}
          heads={[words.common.vn, words.common.reason, words.common.partner, words.workList.since]}
          rows={items.map(({ id, vn, kind, detail, messageId, partnerId, since }) => [
            <div class="tickable">
              <input
                type="checkbox"
                form="dismissing"
                name="ids"
                value={id}
                disabled={!mayAct}
                aria-label={formatAhvNumber(vn)}
              />
              <TimelineButton as={as} test={false} vn={vn} plain>
                {formatAhvNumber(vn)}
              </TimelineButton>
            </div>,
            <>
              <a href={searchFor(messageId)}>{say(titleOf(kind))}</a>
              <Reason about={kind.replace("-rejected", "")} code={detail.reason} />
            </>,
            <Office id={partnerId} />,
            <Time at={since} />,
          ])}
        />
        <ActionForm id="dismissing" action="/rp/reactions/dismiss" values={{ as }}>
          <button type="submit" data-confirm={`${say(words.workList.dismiss)}?`}>
            {say(words.workList.dismiss)}
          </button>
        </ActionForm>
        <More cursor={nextCursor} />
      </Card>
    </div>
  );
}
