import { ATTENTION_KINDS } from "@weibel/ledger";
import { remediesFor, type WorkGroup, type WorkKind } from "@weibel/operations";
import { NewMessage } from "../messages/actions.js";
import { Page } from "../page.js";
import { usePageContext } from "../page-context.js";
import { More } from "../parts.js";
import { common } from "../words/common.js";
import { Outcome, RemedyButtons } from "./controls.js";
import { advice, kinds, words } from "./words.js";
import { type LineContext, reasonText, WorkLineRow } from "./work-line.js";

const HEADS = [words.what, common.person, common.partner, words.age, words.nextStep];

/** The oldest lines of every kind. */
export function WorkListPage({ groups, lookups }: { groups: WorkGroup[]; lookups: LineContext }) {
  const { say, number } = usePageContext();
  return (
    <Page title={say(common.attention)}>
      <div class="heading">
        <h1>{say(common.attention)}</h1>
        <NewMessage />
      </div>
      <section class="card">
        {groups.length === 0 ? (
          <p class="notice good">{say(words.empty)}</p>
        ) : (
          <table class="lines work">
            <Heads selectable={false} />
            {groups.map(({ kind, count, items, nextCursor }) => (
              <tbody>
                <tr class="kind">
                  <th scope="rowgroup" colSpan={HEADS.length}>
                    <a href={`/attention/${kind}`}>{say(kinds[kind])}</a>{" "}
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
                        {say(words.showAll, { count: number(count) })}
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
    <Page title={say(kinds[kind])}>
      <div class="heading">
        <h1>
          {say(kinds[kind])} <span class="badge">{number(count)}</span>
        </h1>
        <a href="/attention">{say(words.wholeList)}</a>
      </div>
      <Outcome />
      <section class="card">
        <p class="quiet">{say(items.length > 0 ? advice[kind] : words.empty)}</p>
        {reason && (
          <p>
            {say(words.only, { reason: reasonText(context, kind, reason) })}{" "}
            <a href={`/attention/${kind}`}>{say(common.all)}</a>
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
                <input type="checkbox" name="all" value="true" /> {say(words.allPages)}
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
            {selectable && head === words.what && (
              <input type="checkbox" aria-label={say(words.selectPage)} data-select-page hidden />
            )}
            {say(head)}
          </th>
        ))}
      </tr>
    </thead>
  );
}
