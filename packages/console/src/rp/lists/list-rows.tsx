import type { StoredMessage } from "@weibel/ledger";
import {
  cellText,
  fullName,
  type ListColumn,
  type ListPage,
  type ListPart,
  type ListRow,
  type ListTable,
} from "@weibel/rp";
import { words } from "@weibel/words";
import { usePageContext } from "../../page-context.js";
import { Card, Hidden, More } from "../../parts.js";
import { francs, Grid, Person } from "../parts.js";

export const ROWS_SHOWN = 50;

export interface Rows {
  part: ListPart;
  table: ListTable;
  page: ListPage;
  /** The AHV number that was asked for, as it was typed. */
  sought: string | undefined;
}

// biome-ignore format: a list
const FRANCS: ListColumn[] = ["amount", "premium", "premiumTotal", "inventoryDatePremium", "queryDatePremium", "total", "ours", "theirs", "difference"];
const DAYS: ListColumn[] = ["dateOfBirth", "contractStartDate", "contractEndDate"];
/** A download has a column for each. A page shows them with their neighbour, to fit the screen. */
const JOINED: ListColumn[] = ["officialName", "firstName", "endMonth", "detail"];

const headOf = (column: ListColumn) =>
  column === "vn"
    ? words.common.person
    : column === "beginMonth"
      ? words.rp.period
      : words.listColumns[column];

export function ListRows({
  message,
  part,
  table,
  page,
  sought,
}: Rows & { message: StoredMessage }) {
  const { say } = usePageContext();
  const columns = table.columns.filter((column) => !JOINED.includes(column));
  return (
    <Card title={words.lists[part]}>
      <form class="filters" method="post" action={`/rp/lists/${message.id}/find`}>
        <Hidden values={{ part }} />
        <label>
          {say(words.common.vn)}
          <input name="vn" value={sought} maxlength={200} autocomplete="off" />
        </label>
        <button type="submit">{say(words.lists.find)}</button>
        <a class="button" href={`/rp/lists/${message.id}/${part}.csv`}>
          {say(words.lists.download)}
        </a>
      </form>
      {page.items.length === 0 ? (
        <p class="quiet">{say(sought ? words.lists.nobody : words.lists.noRows)}</p>
      ) : (
        <Grid
          name={words.lists[part]}
          heads={columns.map(headOf)}
          numeric={FRANCS.map(headOf)}
          rows={page.items.map(({ cells }) =>
            columns.map((column) => <Cell message={message} row={cells} column={column} />),
          )}
        />
      )}
      {sought ? <More cursor={page.nextCursor} /> : <Pages page={page} rows={table.rows} />}
    </Card>
  );
}

function Cell({
  message,
  row,
  column,
}: {
  message: StoredMessage;
  row: ListRow;
  column: ListColumn;
}) {
  const { language, day } = usePageContext();
  const text = (of: ListColumn) => cellText(language, row, of);
  if (column === "vn") {
    return (
      <Person as={message.participantId} test={message.test} vn={row.vn} name={fullName(row)} />
    );
  }
  if (column === "kind") {
    return (
      <>
        {text("kind")}
        <small>{text("detail")}</small>
      </>
    );
  }
  if (column === "beginMonth") {
    return <span class="unbroken">{`${day(text(column))} – ${day(text("endMonth"))}`}</span>;
  }
  const write = FRANCS.includes(column) ? francs : DAYS.includes(column) ? day : String;
  return <>{write(text(column)) || "–"}</>;
}

function Pages({ page: { items, nextCursor }, rows }: { page: ListPage; rows: number }) {
  const { say, number, link } = usePageContext();
  const first = Number(items[0]?.id);
  if (!(first > 1 || nextCursor)) return null;
  const range = {
    first: number(first),
    last: number(first + items.length - 1),
    rows: number(rows),
  };
  return (
    <nav class="pages" aria-label={say(words.lists.pages)}>
      <span class="quiet">{say(words.lists.range(range))}</span>
      {first > 1 && (
        <a rel="prev" href={link({ cursor: String(Math.max(first - 1 - ROWS_SHOWN, 0)) })}>
          {say(words.lists.previous)}
        </a>
      )}
      {nextCursor && (
        <a rel="next" href={link({ cursor: nextCursor })}>
          {say(words.lists.next)}
        </a>
      )}
    </nav>
  );
}
