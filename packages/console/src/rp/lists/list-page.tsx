import { type BigList, LIST_PARTS, type ListPart } from "@weibel/rp";
import type { Explanation } from "@weibel/runtime";
import { words } from "@weibel/words";
import { z } from "zod";
import { usePageContext } from "../../page-context.js";
import { Card, Facts, Hidden, Office, TestMark, Time } from "../../parts.js";
import { Failure, Figure, francs, Progress, RpFrame } from "../parts.js";
import { ListRows, type Rows } from "./list-rows.js";

interface Props {
  list: BigList;
  part: ListPart;
  /** Absent while that part has not been worked out. */
  rows: Rows | undefined;
}

export function ListPage({ list, part, rows }: Props) {
  const { say, type } = usePageContext();
  const { id, messageType, subMessageType, test } = list.message;
  const title = type(messageType, subMessageType);
  const { statementYear, year } = frameOf(list);
  return (
    <RpFrame title={title}>
      <div class="heading">
        <h1>
          {title} {statementYear ?? year} <TestMark test={test} />
        </h1>
        <a href={`/messages/${id}`}>{say(words.lists.message)}</a>
      </div>
      <div class="halves">
        <Totals list={list} />
        {list.role && <Reconciliation list={list} />}
      </div>
      {list.reconciliation?.state === "done" && (
        <nav class="tabs" aria-label={say(words.lists.contents)}>
          {LIST_PARTS.map((one) => (
            <a
              href={`/rp/lists/${id}?part=${one}`}
              aria-current={one === part ? "page" : undefined}
            >
              {say(words.lists[one])}
            </a>
          ))}
        </nav>
      )}
      {rows && <ListRows message={list.message} {...rows} />}
    </RpFrame>
  );
}

const text = z.string().optional();
const frameSchema = z.object({
  ...{ inventoryDate: text, statementDate: text, beginDate: text, endDate: text },
  ...{ statementYear: text, year: text, queryRejectReason: text },
  specificSelectionBoolean: z.boolean().optional(),
});

/** What a list says of itself beside its records, such as its reference day. */
const frameOf = ({ message, kind }: BigList) =>
  frameSchema.parse(message.body?.content[kind] ?? {});

function Totals({ list }: { list: BigList }) {
  const { say, name, day, number, link } = usePageContext();
  const { message, records } = list;
  const { inventoryDate, statementDate, beginDate, endDate, ...frame } = frameOf(list);
  const summary = records?.state === "done" ? records.result : undefined;
  return (
    <Card title={words.lists.totals}>
      {frame.queryRejectReason && (
        <p class="notice bad">{name(words.rpReasons, `premiumQuery ${frame.queryRejectReason}`)}</p>
      )}
      {frame.specificSelectionBoolean === false && <p>{say(words.lists.everybody)}</p>}
      {summary && (
        <ul class="figures">
          {summary.total && (
            <Figure value={`CHF ${francs(summary.total)}`}>{say(words.lists.total)}</Figure>
          )}
          <Figure value={number(summary.people)}>{say(words.lists.people)}</Figure>
          <Figure value={number(summary.rows)}>{say(words.lists.records)}</Figure>
        </ul>
      )}
      <Facts
        facts={[
          [
            message.direction === "in" ? words.common.from : words.common.to,
            <Office id={message.partnerId} />,
          ],
          [words.common.date, day(statementDate ?? "")],
          [words.lists.inventoryDate, day(inventoryDate ?? "")],
          [words.rp.period, beginDate && endDate && `${day(beginDate)} – ${day(endDate)}`],
          [
            words.listColumns.year,
            summary?.years[0] &&
              summary.years.map(({ year, total }) => <div>{`${year}: CHF ${francs(total)}`}</div>),
          ],
        ]}
      />
      {records?.state === "working" && <Progress task={records} />}
      {records?.state === "failed" && (
        <>
          <BrokeOff error={records.error} />
          <a href={link({ retry: String(records.attempt) })}>{say(words.lists.tryAgain)}</a>
        </>
      )}
    </Card>
  );
}

function Reconciliation({ list: { message, reconciliation: task } }: { list: BigList }) {
  const { say, number, mayAct } = usePageContext();
  const result = task?.state === "done" ? task.result : undefined;
  return (
    <Card title={words.lists.reconciliation}>
      {!task && <p class="quiet">{say(words.lists.notReconciled)}</p>}
      {task?.state === "working" && <Progress task={task} />}
      {task?.state === "failed" && <BrokeOff error={task.error} />}
      {result && (
        <>
          <p class={`notice ${result.differences > 0 ? "waiting" : "good"}`} role="status">
            {say(
              result.differences > 0
                ? words.lists.differs({
                    differences: number(result.differences),
                    people: number(result.people),
                  })
                : words.lists.agrees,
            )}
          </p>
          <ul class="figures">
            {(["ours", "theirs", "difference"] as const).map((sum) => (
              <Figure value={francs(result.all[sum])}>{say(words.listColumns[sum])}</Figure>
            ))}
          </ul>
        </>
      )}
      {task?.state !== "working" && (
        <form class="controls" method="post" action={`/rp/lists/${message.id}/reconcile`}>
          <Hidden values={{ seen: String(task?.attempt ?? 0) }} />
          {mayAct && (
            <button class={result ? undefined : "primary"} type="submit">
              {say(result ? words.lists.reconcileAgain : words.lists.reconcile)}
            </button>
          )}
          {task && result && (
            <span class="quiet">
              {say(words.rp.asOf)} <Time at={task.at} />
            </span>
          )}
        </form>
      )}
    </Card>
  );
}

function BrokeOff({ error }: { error: Explanation }) {
  return (
    <div class="notice bad" role="alert">
      {usePageContext().say(words.lists.brokeOff)}
      <Failure {...error} />
    </div>
  );
}
