import type { StoredMessage } from "@weibel/ledger";
import {
  type BatchOverview,
  type JournalLineJson,
  type NamedDeadline,
  type PendingChange,
  type Preview,
  type ReactionJson,
  type RpRequest,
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
import { AnswerButton } from "./open-items.js";
import { Grid, NextPage, Person, RpFrame } from "./parts.js";
import { Imports } from "./pending-changes/imports-card.js";
import { Reason } from "./reason.js";

type Paged<Item> = { items: Item[]; nextCursor: string | null };

interface Props {
  as: string;
  batch: BatchOverview;
  preview: Preview;
  runs: RunJson[];
  deadlines: Paged<NamedDeadline>;
  reactions: Paged<ReactionJson>;
  /** Those behind the reactions, where an insurer has yet to answer. */
  requests: Map<string, RpRequest | undefined>;
  lists: Paged<StoredMessage>;
  uploads: PendingChange[];
  journal: Paged<JournalLineJson>;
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
          {reactions.items.length > 0 && (
            <Reactions as={as} requests={props.requests} {...reactions} />
          )}
          <Imports as={as} uploads={uploads} />
          {lists.items.length > 0 && <Lists {...lists} />}
          <BatchPreview preview={preview} />
          <Deadlines as={as} {...deadlines} />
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
          {journal.items.length > 0 && <Journal as={as} {...journal} />}
        </div>
      </div>
    </RpFrame>
  );
}

function Deadlines({ as, items, nextCursor }: Props["deadlines"] & { as: string }) {
  const { say, day } = usePageContext();
  return (
    <div id="deadlines">
      <Card title={words.rp.deadlines}>
        {items.length === 0 ? (
          <p class="quiet">{say(words.rp.noDeadlines)}</p>
        ) : (
          <Grid
            name={words.rp.deadlines}
            heads={[
              words.rp.due,
              words.common.person,
              words.common.type,
              words.common.partner,
              words.rp.answer,
            ]}
            rows={items.map(
              ({ id, dueDate, overdue, direction, kind, test = false, vn, request, ...one }) => {
                const title = `${say(words.rpKinds[kind])} ${one.decreeId ?? ""}`.trim();
                return [
                  <>
                    {day(dueDate)} {overdue && <State state="overdue" />}
                  </>,
                  vn && <Person {...{ as, test, vn }} name={one.name} />,
                  <>
                    <a href={`/messages/${id}`}>{title}</a> <TestMark test={test} />
                  </>,
                  <Office id={one.partnerId} />,
                  <>
                    {say(direction === "owed" ? words.rp.weOwe : words.rp.weAwait)}
                    <AnswerButton {...{ as, test, request }} />
                  </>,
                ];
              },
            )}
          />
        )}
        <NextPage of="deadlines" cursor={nextCursor} label={words.rp.later} />
      </Card>
    </div>
  );
}

const titleOf = (kind: ReactionJson["kind"]) =>
  kind === "decree-rejected" || kind === "stop-rejected"
    ? words.events[`rp.${kind}`]
    : words.rpKinds[kind];

function Reactions({
  as,
  items,
  nextCursor,
  requests,
}: Props["reactions"] & Pick<Props, "as" | "requests">) {
  const { say, mayAct } = usePageContext();
  return (
    <div id="reactions">
      <Card title={words.rp.reactions}>
        <Grid
          name={words.rp.reactions}
          heads={[
            words.common.person,
            words.common.reason,
            words.common.partner,
            words.workList.since,
          ]}
          rows={items.map(
            ({ id, vn, name, decreeId, kind, detail, messageRef, partnerId, since }) => [
              <div class="tickable">
                <input
                  type="checkbox"
                  form="dismissing"
                  name="ids"
                  value={id}
                  disabled={!mayAct}
                  aria-label={formatAhvNumber(vn)}
                />
                <div>
                  <Person as={as} test={false} vn={vn} name={name} />
                </div>
              </div>,
              <>
                <a href={`/messages/${messageRef}`}>{say(titleOf(kind))}</a> {decreeId}
                {detail.liftedEnd ? (
                  <small>{say(words.rp.coverGoesOn({ day: detail.liftedEnd }))}</small>
                ) : (
                  <Reason about={kind.replace("-rejected", "")} code={detail.reason} />
                )}
                <AnswerButton as={as} test={false} request={requests.get(messageRef)} />
              </>,
              <div class="partner">
                <Office id={partnerId} />
              </div>,
              <Time at={since} />,
            ],
          )}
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
