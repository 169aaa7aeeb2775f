import {
  type ActionResult,
  type Change,
  fullName,
  type PendingChange,
  type Plan,
} from "@weibel/rp";
import { words } from "@weibel/words";
import { usePageContext } from "../../page-context.js";
import { Office } from "../../parts.js";
import { francs, Grid, type GridProps, Person } from "../parts.js";

/** For how much, to whom, and about whom. */
export function PlanTables({ change, plan }: { change: PendingChange; plan: Plan }) {
  const { say, number } = usePageContext();
  const { amounts, recipients, changes, first } = plan;
  if (changes === 0) return null;
  return (
    <>
      <div class="halves">
        <Titled
          name={words.plan.amounts}
          heads={[words.common.partner, words.plan.year, words.fields.total]}
          numeric={[words.fields.total]}
          rows={amounts.map(({ partnerId, year, total }) => [
            <Office id={partnerId} />,
            year,
            francs(total),
          ])}
        />
        <Titled
          name={words.formLabels.recipients}
          heads={[words.common.partner, words.common.messages]}
          numeric={[words.common.messages]}
          rows={recipients.map(({ partnerId, messages }) => [
            <Office id={partnerId} />,
            number(messages),
          ])}
        />
      </div>
      <Titled
        name={
          changes > first.length
            ? words.plan.first({ shown: first.length, all: number(changes) })
            : words.plan.changes
        }
        heads={[words.common.person, words.plan.change, words.rp.period, words.fields.total]}
        numeric={[words.fields.total]}
        rows={first.map((one) => [
          <Person as={change.participantId} test={change.test} vn={one.vn} name={fullName(one)} />,
          <>
            {say(words.planChanges[one.change])}
            <small>{[one.decreeId, one.partnerId].filter(Boolean).join(" · ")}</small>
          </>,
          <Terms {...one} />,
          one.total && francs(one.total),
        ])}
      />
      <p>
        <a href={`/rp/orders/${change.id}/plan.csv`}>{say(words.plan.download)}</a>
      </p>
    </>
  );
}

function Terms({ beginMonth, endMonth, day: on, amount, premium }: Change) {
  const { say, day } = usePageContext();
  return (
    <>
      <span class="unbroken">
        {[beginMonth, endMonth, on].flatMap((date) => (date ? day(date) : [])).join(" – ")}
      </span>
      {amount && <small>{say(words.rp.monthly({ amount: francs(amount) }))}</small>}
      {premium && <small>{say(words.rp.premium({ premium: francs(premium) }))}</small>}
    </>
  );
}

/** Statements, inventories and premium queries, which wait for no run. */
export function SentLists({ lists }: Pick<ActionResult, "lists">) {
  const { say, number } = usePageContext();
  return (
    <Titled
      name={words.formLabels.recipients}
      heads={[words.common.partner, words.lists.records, words.common.state]}
      numeric={[words.lists.records]}
      rows={lists.map(({ recipientId, records, total, state }) => [
        <Office id={recipientId} />,
        <>
          {number(records)}
          {total && <small>CHF {francs(total)}</small>}
        </>,
        say(words.listStates[state]),
      ])}
    />
  );
}

function Titled(grid: GridProps) {
  const { say } = usePageContext();
  if (grid.rows.length === 0) return null;
  return (
    <section>
      <h3>{say(grid.name)}</h3>
      <Grid {...grid} />
    </section>
  );
}
