import { ATTENTION_KINDS } from "@weibel/ledger";
import { remediesFor, type WorkGroup, type WorkKind } from "@weibel/operations";
import { words } from "@weibel/words";
import { NewMessage } from "../messages/actions.js";
import { Page } from "../page.js";
import { usePageContext } from "../page-context.js";
import { More } from "../parts.js";
import { Outcome, RemedyButtons } from "./controls.js";
import { type LineContext, reasonText, WorkLineRow } from "./work-line.js";

const HEADS = [
  words.workList.what,
  words.common.person,
  words.common.partner,
  words.workList.age,
  words.workList.nextStep,
];

/** The oldest lines of every kind. */
export function WorkListPage({ groups, lookups }: { groups: WorkGroup[]; lookups: LineContext }) {
  const { say, number } = usePageContext();
  return (
    <Page title={say(words.common.attention)}>
      <div class="heading">
        <h1>{say(words.common.attention)}</h1>
        <NewMessage />
      </div>
      <section class="card">
        {groups.length === 0 ? (
          <p class="notice good">{say(words.workList.empty)}</p>
        ) : (
          <table class="lines work">
            <Heads selectable={false} />
            {groups.map(({ kind, count, items, nextCursor }) => (
              <tbody>
                <tr class="kind">
                  <th scope="rowgroup" colSpan={HEADS.length}>
                    <a href={`/attention/${kind}`}>{say(words.workKinds[kind])}</a>{" "}
                    <span class="badge">{number(count)}</span>
                  </th>
                </tr>
                {items.map((line) => (
                  <WorkLineRow line={line} lookups={lookups} />
                ))}
                {nextCursor && (
                  <tr>
                    <td colSpan={HEADS.length}>
                      <a href={`/attention/${kind}`}>
                        {say(words.workList.showAll({ count: number(count) }))}
                      </a>
                    </td>
                  </tr>
                )}
              </tbody>
            ))}
          </table>
        )}
      </section>
    </Page>
  );
}

interface KindProps {
  kind: WorkKind;
  reason: string | undefined;
  group: WorkGroup | undefined;
  lookups: LineContext;
}

/** All lines of one kind, with what can be done to several at once. */
export function KindPage({ kind, reason, group, lookups }: KindProps) {
  const context = usePageContext();
  const { say, number, mayAct } = context;
  const { items = [], nextCursor = null, count = 0 } = group ?? {};
  const inBulk = ATTENTION_KINDS.find(
    (other) => other === kind && mayAct && remediesFor[other].length > 0,
  );
  return (
    <Page title={say(words.workKinds[kind])}>
      <div class="heading">
        <h1>
          {say(words.workKinds[kind])} <span class="badge">{number(count)}</span>
        </h1>
        <a href="/attention">{say(words.workList.wholeList)}</a>
      </div>
      <Outcome />
      <section class="card">
        <p class="quiet">{say(items.length > 0 ? words.workAdvice[kind] : words.workList.empty)}</p>
        {reason && (
          <p>
            {say(words.workList.only({ reason: reasonText(context, kind, reason) }))}{" "}
            <a href={`/attention/${kind}`}>{say(words.common.all)}</a>
          </p>
        )}
        {items.length > 0 && (
          <table class="lines work">
            <Heads selectable={inBulk !== undefined} />
            <tbody>
              {items.map((line) => (
                <WorkLineRow
                  line={line}
                  lookups={lookups}
                  selectable={inBulk !== undefined}
                  filterable
                />
              ))}
            </tbody>
          </table>
        )}
        {inBulk && items.length > 0 && (
          <form id="remedy" class="controls" method="post">
            <input type="hidden" name="reason" value={reason} />
            {count > items.length && (
              <label>
                <input type="checkbox" name="all" value="true" /> {say(words.workList.allPages)}
              </label>
            )}
            <RemedyButtons kind={inBulk} />
          </form>
        )}
        <More cursor={nextCursor} />
      </section>
    </Page>
  );
}

function Heads({ selectable }: { selectable: boolean }) {
  const { say } = usePageContext();
  return (
    <thead>
      <tr>
        {HEADS.map((head) => (
          <th scope="col">
            {selectable && head === words.workList.what && (
              <input
                type="checkbox"
                aria-label={say(words.workList.selectPage)}
                data-select-page
                hidden
              />
            )}
            {say(head)}
          </th>
        ))}
      </tr>
    </thead>
  );
}
