import {
  type ActionResult,
  CHANGE_COUNTS,
  type PendingChange,
  RESULT_COUNTS,
  type Task,
} from "@weibel/rp";
import { type Finding, formatAhvNumber } from "@weibel/rules";
import { words } from "@weibel/words";
import { usePageContext } from "../../page-context.js";
import { Card, TestMark } from "../../parts.js";
import { Failure, Grid, overviewOf, Progress, RpFrame, TimelineButton } from "../parts.js";
import { ChangeFacts, ChangeForm } from "./change-form.js";
import { FormFindings, placeOf, TableFindings } from "./findings.js";
import { type Form, fieldsOf, formOf } from "./forms.js";

interface Props {
  change: PendingChange;
  form: Form;
}

export function ChangePage({ change }: { change: PendingChange }) {
  const { say, office, config } = usePageContext();
  const { action, participantId, test, check, carryingOut } = change;
  const props = { change, form: formOf(change, config) };
  const task = carryingOut ?? check;
  return (
    <RpFrame title={say(words.actionTitles[action])}>
      <div class="sheet">
        <div class="heading">
          <h1>
            {say(words.actionTitles[action])} <TestMark test={test} />
          </h1>
          <a href={overviewOf(participantId)}>{office(participantId) ?? participantId}</a>
        </div>
        <Steps change={change} />
        {task?.state === "working" ? (
          <Card
            title={carryingOut ? words.pendingChange.carryingOut : words.pendingChange.checking}
          >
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

function Steps({ change: { check, carryingOut } }: { change: PendingChange }) {
  const { say } = usePageContext();
  const state = (carryingOut ?? check)?.state;
  const reached = state === "working" ? 1 : state === "done" ? 2 : 0;
  const current = reached > 0 && carryingOut ? reached + 1 : reached;
  return (
    <ol class="stages" aria-label={say(words.pendingChange.steps)}>
      {[words.pendingChange.enter, words.pendingChange.check, words.pendingChange.confirm].map(
        (step, index) => (
          <li
            class={index < current ? "passed" : undefined}
            aria-current={index === current ? "step" : undefined}
          >
            {say(step)}
          </li>
        ),
      )}
    </ol>
  );
}

function Entering({ change, form, task }: Props & { task: Task<ActionResult> | undefined }) {
  const { say } = usePageContext();
  const findings = task?.state === "refused" ? task.findings : [];
  return (
    <>
      {task?.state === "refused" && (
        <Card title={words.pendingChange.refused}>
          <p class="notice bad" role="alert">
            {say(words.pendingChange.nothingChanged)}
          </p>
          <Findings form={form} findings={findings} linked />
        </Card>
      )}
      {task?.state === "failed" && (
        <Card title={words.pendingChange.brokeOff}>
          <p class="notice bad" role="alert">
            {say(
              change.carryingOut
                ? words.pendingChange.allOrNothing
                : words.pendingChange.nothingChanged,
            )}
          </p>
          <Failure {...task.error} />
        </Card>
      )}
      <Card title={words.pendingChange.entries}>
        <p class="lead">{say(words.actionPurposes[change.action])}</p>
        {form.about && <ChangeFacts change={change} form={form} />}
        <ChangeForm change={change} form={form} findings={findings}>
          <a href={overviewOf(change.participantId)}>{say(words.pendingChange.cancel)}</a>
        </ChangeForm>
      </Card>
    </>
  );
}

function Checked({ change, form, result }: Props & { result: ActionResult }) {
  const { say } = usePageContext();
  return (
    <>
      <Card title={words.pendingChange.dryRun}>
        <p class="notice" role="status">
          {say(changesAnything(result) ? words.pendingChange.notYet : words.pendingChange.noChange)}
        </p>
        <Result change={change} form={form} result={result} />
        <form class="controls" method="post" action={`/rp/orders/${change.id}/confirm`}>
          <button class="primary" type="submit">
            {say(words.pendingChange.confirm)}
          </button>
          <a href={overviewOf(change.participantId)}>{say(words.pendingChange.cancel)}</a>
        </form>
      </Card>
      <details class="card">
        <summary>{say(words.pendingChange.change)}</summary>
        <ChangeForm change={change} form={form} />
      </details>
    </>
  );
}

function CarriedOut({ change, form, result }: Props & { result: ActionResult }) {
  const { say } = usePageContext();
  const { participantId: as, test, action, fields } = change;
  const isSentAtOnce = action === "query-premiums" || action === "query-all-premiums";
  const done = isSentAtOnce ? words.pendingChange.queried : words.pendingChange.recorded;
  return (
    <Card title={words.pendingChange.done}>
      <p class="notice good" role="status">
        {say(changesAnything(result) ? done : words.pendingChange.noChange)}
      </p>
      <Result change={change} form={form} result={result} />
      <div class="controls">
        {fields.vn && (
          <TimelineButton as={as} test={test} vn={fields.vn}>
            {say(words.pendingChange.toTimeline)}
          </TimelineButton>
        )}
        <a class="button" href={overviewOf(as)}>
          {say(words.pendingChange.toOverview)}
        </a>
      </div>
    </Card>
  );
}

const changesAnything = (result: ActionResult) => CHANGE_COUNTS.some((count) => result[count]);

function Result({ change, form, result }: Props & { result: ActionResult }) {
  const { say, number, day } = usePageContext();
  const { stops = [], vns = [], findings } = result;
  // A table's zeros are news, and a form's are not.
  const counts = RESULT_COUNTS.filter((count) => (form.columns ? count in result : result[count]));
  return (
    <>
      <ul class="figures">
        {counts.map((count) => (
          <li>
            <strong>{number(result[count] ?? 0)}</strong> {say(words.actionCounts[count])}
          </li>
        ))}
      </ul>
      <ChangeFacts change={change} form={form} entered />
      {stops.length > 1 && (
        <Grid
          name={words.actionCounts.stopped}
          heads={[words.common.vn, words.fields.stopMonth]}
          rows={stops.map(({ vn, stopMonth }) => [formatAhvNumber(vn), day(stopMonth)])}
        />
      )}
      {vns.length > 1 && (
        <Grid
          name={words.pendingChange.concerned}
          heads={[words.pendingChange.concerned]}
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
