import { ATTENTION_KINDS } from "@weibel/ledger";
import {
  type LineFilter,
  nameOfActor,
  type recentlyDismissed,
  type WorkGroup,
  type WorkKind,
} from "@weibel/operations";
import { type Text, words } from "@weibel/words";
import { NewMessage } from "../messages/actions.js";
import { Page } from "../page.js";
import { type PageContext, usePageContext } from "../page-context.js";
import { More } from "../parts.js";
import { ActionForm, BulkBar, Outcome } from "./controls.js";
import { Filters } from "./filters.js";
import { hasSeveralOffices, type LineContext, reasonText, WorkLineRow } from "./work-line.js";

interface ListProps {
  filter: LineFilter;
  lookups: LineContext;
}

const queryOf = (filter: LineFilter) => {
  const query = new URLSearchParams(
    Object.entries(filter).flatMap(([name, value]) => (value ? [[name, value]] : [])),
  );
  return query.size > 0 ? `?${query}` : "";
};

export const listOf = (kind: string | undefined, filter: LineFilter) =>
  `/attention${kind ? `/${kind}` : ""}${queryOf(filter)}`;

/** The oldest lines of every kind. */
export function WorkListPage({ groups, filter, lookups }: ListProps & { groups: WorkGroup[] }) {
  const context = usePageContext();
  const { say, number } = context;
  const columns = headsFor(context).length;
  return (
    <Page title={say(words.common.attention)}>
      <div class="heading">
        <h1>{say(words.common.attention)}</h1>
        <NewMessage />
      </div>
      <Outcome />
      <section class="card">
        <Filters filter={filter} types={lookups.types} />
        {groups.length === 0 ? (
          <p class="notice good">
            {say(queryOf(filter) ? words.workList.noneFits : words.workList.empty)}
          </p>
        ) : (
          <table class="lines work">
            <Heads />
            {groups.map(({ kind, count, items, nextCursor }) => (
              <tbody>
                <tr class="kind">
                  <th scope="rowgroup" colSpan={columns}>
                    <a href={listOf(kind, filter)}>{say(words.workKinds[kind])}</a>{" "}
                    <span class="badge">{number(count)}</span>
                  </th>
                </tr>
                {items.map((line) => (
                  <WorkLineRow line={line} lookups={lookups} />
                ))}
                {nextCursor && (
                  <tr>
                    <td colSpan={columns}>
                      <a href={listOf(kind, filter)}>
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

interface KindProps extends ListProps {
  kind: WorkKind;
  group: WorkGroup | undefined;
  dismissed: Awaited<ReturnType<typeof recentlyDismissed>>;
}

/** All lines of one kind, with what can be done to several at once. */
export function KindPage({ kind, filter, group, lookups, dismissed }: KindProps) {
  const context = usePageContext();
  const { say, number, mayAct } = context;
  const { items = [], nextCursor = null, count = 0 } = group ?? {};
  const { reason, ...others } = filter;
  const inBulk = ATTENTION_KINDS.find((other) => other === kind && mayAct);
  const none = queryOf(filter) ? words.workList.noneFits : words.workList.empty;
  return (
    <Page title={say(words.workKinds[kind])}>
      <div class="heading">
        <h1>
          {say(words.workKinds[kind])} <span class="badge">{number(count)}</span>
        </h1>
        <a href={listOf(undefined, others)}>{say(words.workList.wholeList)}</a>
      </div>
      <Outcome />
      <section class="card">
        <Filters filter={filter} types={lookups.types} />
        <p class="quiet">{say(items.length > 0 ? words.workAdvice[kind] : none)}</p>
        {reason && (
          <p>
            {say(words.workList.only({ reason: reasonText(context, kind, reason) }))}{" "}
            <a href={listOf(kind, others)}>{say(words.common.all)}</a>
          </p>
        )}
        {inBulk && items.length > 0 && (
          <BulkBar kind={inBulk} {...{ filter, count }} lines={items} />
        )}
        {items.length > 0 && (
          <table class="lines work">
            <Heads />
            <tbody>
              {items.map((line) => (
                <WorkLineRow
                  {...{ line, lookups }}
                  selectable={inBulk !== undefined}
                  linkTo={(only) => listOf(kind, { ...filter, reason: only })}
                />
              ))}
            </tbody>
          </table>
        )}
        <More cursor={nextCursor} />
      </section>
      {mayAct && dismissed.length > 0 && <Dismissed {...{ kind, filter, dismissed }} />}
    </Page>
  );
}

function Dismissed({ kind, filter, dismissed }: Pick<KindProps, "kind" | "filter" | "dismissed">) {
  const { say, type, office, time } = usePageContext();
  return (
    <details class="card dismissed">
      <summary>{say(words.workList.lately)}</summary>
      {dismissed.map(({ id, packageId, messageType, partnerId, dismissedAt, dismissedBy }) => (
        <ActionForm action={`/attention/${kind}/reopen`} values={{ ...filter, ids: id }}>
          <button type="submit">{say(words.workList.reopen)}</button>
          {packageId && <a href={`/packages/${packageId}`}>{type(messageType)}</a>}
          {partnerId && (office(partnerId) ?? partnerId)}
          <small>
            {dismissedAt && time(dismissedAt.toISOString())}{" "}
            {dismissedBy && say(words.team.by({ who: nameOfActor(dismissedBy) }))}
          </small>
        </ActionForm>
      ))}
    </details>
  );
}

function headsFor(context: PageContext): Text[] {
  const { common, workList, team } = words;
  const participant = hasSeveralOffices(context) ? [common.participant] : [];
  return [
    workList.what,
    common.person,
    common.partner,
    ...participant,
    workList.age,
    team.holder,
    workList.nextStep,
  ];
}

function Heads() {
  const context = usePageContext();
  return (
    <thead>
      <tr>
        {headsFor(context).map((head) => (
          <th scope="col">{context.say(head)}</th>
        ))}
      </tr>
    </thead>
  );
}
