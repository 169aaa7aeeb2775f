import { ACT_COUNTS, type ActResult, CHANGE_COUNTS, type Order, type Task } from "@weibel/rp";
import { type Finding, formatAhvNumber } from "@weibel/rules";
import { usePageContext } from "../../page-context.js";
import { Card, TestMark } from "../../parts.js";
import { common } from "../../words/common.js";
import { Grid, overviewOf, Progress, RpFrame, Technical, TimelineButton } from "../parts.js";
import { OrderFacts, OrderForm } from "./change-form.js";
import { FormFindings, placeOf, TableFindings } from "./findings.js";
import { type Form, fieldsOf, formOf } from "./forms.js";
import { actPurposes, actTitles, countLabels, fieldLabels, orderWords } from "./words.js";

interface Props {
  order: Order;
  form: Form;
}

export function OrderPage({ order }: { order: Order }) {
  const { say, office, config } = usePageContext();
  const { act, participantId, test, check, carryingOut } = order;
  const props = { order, form: formOf(order, config) };
  const task = carryingOut ?? check;
  return (
    <RpFrame title={say(actTitles[act])}>
      <div class="sheet">
        <div class="heading">
          <h1>
            {say(actTitles[act])} <TestMark test={test} />
          </h1>
          <a href={overviewOf(participantId)}>{office(participantId) ?? participantId}</a>
        </div>
        <Steps order={order} />
        {task?.state === "working" ? (
          <Card title={carryingOut ? orderWords.carryingOut : orderWords.checking}>
            <Progress task={task} />
          </Card>
        ) : task?.state !== "done" ? (
          <Entering {...props} task={task} />
        ) : carryingOut ? (
          <CarriedOut {...props} result={task.result} />
        ) : (
          <Checked {...props} result={task.result} />
        )}
      </div>
    </RpFrame>
  );
}

function Steps({ order: { check, carryingOut } }: { order: Order }) {
  const { say } = usePageContext();
  const state = (carryingOut ?? check)?.state;
  const reached = state === "working" ? 1 : state === "done" ? 2 : 0;
  const current = reached > 0 && carryingOut ? reached + 1 : reached;
  return (
    <ol class="stages" aria-label={say(orderWords.steps)}>
      {[orderWords.enter, orderWords.check, orderWords.confirm].map((step, index) => (
        <li
          class={index < current ? "passed" : undefined}
          aria-current={index === current ? "step" : undefined}
        >
          {say(step)}
        </li>
      ))}
    </ol>
  );
}

function Entering({ order, form, task }: Props & { task: Task<ActResult> | undefined }) {
  const { say } = usePageContext();
  const findings = task?.state === "refused" ? task.findings : [];
  return (
    <>
      {task?.state === "refused" && (
        <Card title={orderWords.refused}>
          <p class="notice bad" role="alert">
            {say(orderWords.nothingChanged)}
          </p>
          <Findings form={form} findings={findings} linked />
        </Card>
      )}
      {task?.state === "failed" && (
        <Card title={orderWords.brokeOff}>
          <p class="notice bad" role="alert">
            {say(order.carryingOut ? orderWords.allOrNothing : orderWords.nothingChanged)}
          </p>
          <Technical>{task.error}</Technical>
        </Card>
      )}
      <Card title={orderWords.entries}>
        <p class="lead">{say(actPurposes[order.act])}</p>
        {form.about && <OrderFacts order={order} form={form} />}
        <OrderForm order={order} form={form} findings={findings}>
          <a href={overviewOf(order.participantId)}>{say(orderWords.cancel)}</a>
        </OrderForm>
      </Card>
    </>
  );
}

function Checked({ order, form, result }: Props & { result: ActResult }) {
  const { say } = usePageContext();
  return (
    <>
      <Card title={orderWords.dryRun}>
        <p class="notice" role="status">
          {say(changesAnything(result) ? orderWords.notYet : orderWords.noChange)}
        </p>
        <Result order={order} form={form} result={result} />
        <form class="controls" method="post" action={`/rp/orders/${order.id}/confirm`}>
          <button class="primary" type="submit">
            {say(orderWords.confirm)}
          </button>
          <a href={overviewOf(order.participantId)}>{say(orderWords.cancel)}</a>
        </form>
      </Card>
      <details class="card">
        <summary>{say(orderWords.change)}</summary>
        <OrderForm order={order} form={form} />
      </details>
    </>
  );
}

function CarriedOut({ order, form, result }: Props & { result: ActResult }) {
  const { say } = usePageContext();
  const { participantId: as, test, act, fields } = order;
  const isSentAtOnce = act === "query-premiums" || act === "query-all-premiums";
  const done = isSentAtOnce ? orderWords.queried : orderWords.recorded;
  return (
    <Card title={orderWords.done}>
      <p class="notice good" role="status">
        {say(changesAnything(result) ? done : orderWords.noChange)}
      </p>
      <Result order={order} form={form} result={result} />
      <div class="controls">
        {fields.vn && (
          <TimelineButton as={as} test={test} vn={fields.vn}>
            {say(orderWords.toTimeline)}
          </TimelineButton>
        )}
        <a class="button" href={overviewOf(as)}>
          {say(orderWords.toOverview)}
        </a>
      </div>
    </Card>
  );
}

const changesAnything = (result: ActResult) => CHANGE_COUNTS.some((count) => result[count]);

function Result({ order, form, result }: Props & { result: ActResult }) {
  const { say, number, day } = usePageContext();
  const { stops = [], vns = [], findings } = result;
  // A table's zeros are news, and a form's are not.
  const counts = ACT_COUNTS.filter((count) => (form.columns ? count in result : result[count]));
  return (
    <>
      <ul class="figures">
        {counts.map((count) => (
          <li>
            <strong>{number(result[count] ?? 0)}</strong> {say(countLabels[count])}
          </li>
        ))}
      </ul>
      <OrderFacts order={order} form={form} entered />
      {stops.length > 1 && (
        <Grid
          name={countLabels.stopped}
          heads={[common.vn, fieldLabels.stopMonth]}
          rows={stops.map(({ vn, stopMonth }) => [formatAhvNumber(vn), day(stopMonth)])}
        />
      )}
      {vns.length > 1 && (
        <Grid
          name={orderWords.concerned}
          heads={[orderWords.concerned]}
          rows={vns.map((vn) => [formatAhvNumber(vn)])}
        />
      )}
      {findings.length > 0 && <Findings form={form} findings={findings} />}
    </>
  );
}

function Findings({ form, findings, linked }: { form: Form; findings: Finding[]; linked?: true }) {
  const fields: string[] = fieldsOf(form).map(({ name }) => name);
  const isOfTable = findings
    .map(placeOf)
    .some(({ row, column }) => row || !fields.includes(column));
  if (form.columns && isOfTable) return <TableFindings findings={findings} />;
  return <FormFindings findings={findings} fields={linked ? fields : []} />;
}
