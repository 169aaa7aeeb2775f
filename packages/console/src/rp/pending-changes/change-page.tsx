import type { ActionResult, PendingChange, Task } from "@weibel/rp";
import type { Insured } from "@weibel/rules";
import { lookUp, words } from "@weibel/words";
import { usePageContext } from "../../page-context.js";
import { Card, TestMark } from "../../parts.js";
import { Register } from "../insurance.js";
import { WithdrawLine } from "../journal-card.js";
import {
  Failure,
  Figure,
  francs,
  overviewOf,
  Progress,
  RpFrame,
  TimelineButton,
} from "../parts.js";
import { ChangeFacts, ChangeForm } from "./change-form.js";
import { ChangeFindings } from "./findings.js";
import { type Form, formOf } from "./forms.js";
import { PlanTables, SentLists } from "./plan-tables.js";

interface Props {
  change: PendingChange;
  form: Form;
}

export function ChangePage({
  change,
  insured,
}: {
  change: PendingChange;
  insured: Insured | null | undefined;
}) {
  const { say, office, config } = usePageContext();
  const { action, participantId, test, check, carryingOut } = change;
  const props = { change, form: formOf(change, config) };
  const task = carryingOut ?? check;
  const title = say(words.actionTitles[action.name]);
  return (
    <RpFrame title={title}>
      <div class="sheet">
        <div class="heading">
          <h1>
            {title} <TestMark test={test} />
          </h1>
          <a href={overviewOf(participantId)}>{office(participantId) ?? participantId}</a>
        </div>
        <Steps change={change} />
        {!carryingOut && <Register insured={insured} />}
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
  const purpose = lookUp(words.actionPurposes, change.action.name);
  const isStale =
    task?.state === "failed" && task.error.text?.key === words.rpFailures.planChanged.key;
  return (
    <>
      {task?.state === "refused" && (
        <Card title={words.pendingChange.refused}>
          <p class="notice bad" role="alert">
            {say(words.pendingChange.nothingChanged)}
          </p>
          <ChangeFindings form={form} findings={findings} linked />
        </Card>
      )}
      {task?.state === "failed" && (
        <Card title={words.pendingChange.brokeOff}>
          <p class="notice bad" role="alert">
            {say(
              change.carryingOut && !isStale
                ? words.pendingChange.allOrNothing
                : words.pendingChange.nothingChanged,
            )}
          </p>
          <Failure {...task.error} />
        </Card>
      )}
      <Card title={words.pendingChange.entries}>
        <p class="lead">{purpose && say(purpose)}</p>
        {form.about.length > 0 && <ChangeFacts change={change} form={form} />}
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
        <p class={result.findings.length > 0 ? "notice waiting" : "notice"} role="status">
          {say(result.changesAnything ? words.pendingChange.notYet : whyNothing(result))}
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
  const { participantId: as, test, fields, line } = change;
  const { sentAtOnce, recorded, withdrawnSince } = words.pendingChange;
  const done = line?.withdrawnBy ? withdrawnSince : result.lists.length > 0 ? sentAtOnce : recorded;
  return (
    <Card title={line?.withdrawnBy ? words.rp.withdrawn : words.pendingChange.done}>
      <p class={line?.withdrawnBy ? "notice" : "notice good"} role="status">
        {say(result.changesAnything ? done : whyNothing(result))}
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
        {line && <WithdrawLine as={as} line={line} />}
      </div>
    </Card>
  );
}

const whyNothing = ({ findings }: ActionResult) =>
  findings.length > 0 ? words.pendingChange.noChangeWarned : words.pendingChange.noChange;

function Result({ change, form, result }: Props & { result: ActionResult }) {
  const { say, number } = usePageContext();
  const { counts, plan, lists, findings } = result;
  const ends = (["death", "end"] as const).filter((kind) => plan?.counts[kind]);
  return (
    <>
      <ul class="figures">
        {plan && plan.amounts.length > 0 && (
          <Figure value={`CHF ${francs(plan.total)}`}>{say(words.plan.total)}</Figure>
        )}
        {counts.map(
          ({ name, count }) =>
            count > 0 &&
            (form.columns || name !== "rows") && (
              <Figure value={number(count)}>{say(words.actionCounts[name])}</Figure>
            ),
        )}
        {ends.map((kind) => (
          <Figure value={number(plan?.counts[kind] ?? 0)}>{say(words.plan[kind])}</Figure>
        ))}
      </ul>
      <ChangeFacts change={change} form={form} entered />
      <ChangeFindings form={form} findings={findings} />
      <SentLists lists={lists} />
      {plan && <PlanTables change={change} plan={plan} />}
    </>
  );
}
