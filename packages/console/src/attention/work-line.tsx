import { ageOf, type WorkKind, type WorkLine } from "@weibel/operations";
import { zurichDay } from "@weibel/rules";
import { words } from "@weibel/words";
import { PersonName } from "../messages/person-name.js";
import { type PageContext, usePageContext } from "../page-context.js";
import { Office, TestMark } from "../parts.js";
import { Reason } from "../rp/reason.js";
import type { TimelineLink } from "../timeline-link.js";

export interface LineContext {
  now: Date;
  timelineLink: TimelineLink;
}

interface Props {
  line: WorkLine;
  lookups: LineContext;
  selectable?: boolean;
  /** A click on a reason shows only the lines that have it. */
  filterable?: boolean;
}

export function WorkLineRow({ line, lookups, selectable, filterable }: Props) {
  const context = usePageContext();
  const { say, type } = context;
  const { kind, id, messageType, subMessageType, partnerId, nextStep } = line;
  const isUntyped = kind === "stuck" || nextStep === "mend-folder";
  const title = isUntyped ? id : type(messageType, subMessageType);
  const [page, next] = [pageOf(line), context.mayAct && targetOf(line, lookups, context)];
  return (
    <tr>
      <td class="what">
        {selectable && (
          <input
            type="checkbox"
            form="remedy"
            name="ids"
            value={id}
            aria-label={`${say(words.workList.select)}: ${title}`}
          />
        )}
        {page ? <a href={page}>{title}</a> : title} <TestMark test={line.test} />
        <Causes line={line} filterable={filterable} />
      </td>
      <td>
        <PersonName person={line.person} andOthers={line.aboutSeveral} />
      </td>
      <td>
        <Office id={partnerId} />
      </td>
      <td class="status">
        <Age line={line} now={lookups.now} />
      </td>
      <td class="next">
        {next ? (
          <a class="button" href={next}>
            {say(words.nextSteps[nextStep])}
          </a>
        ) : (
          say(words.nextSteps[nextStep])
        )}
      </td>
    </tr>
  );
}

/** These are about a package as a whole, and are put right on its page. */
const OF_PACKAGES: WorkKind[] = [
  "quarantined",
  "rejected",
  "failed",
  "unconfirmed",
  "webhook",
  "reported",
];

function pageOf({ kind, packageId, messageRef }: WorkLine): string | null {
  if (OF_PACKAGES.includes(kind)) return packageId && `/packages/${packageId}`;
  return messageRef && `/messages/${messageRef}`;
}

/** Where the next step is taken, if that is in the console. */
function targetOf(line: WorkLine, { timelineLink }: LineContext, { caller }: PageContext) {
  const { nextStep, messageRef, participantId, person, test } = line;
  switch (nextStep) {
    case "reply":
    case "forward":
      return `/messages/${messageRef}/${nextStep}`;
    case "answer":
    case "react":
    case "issue-anew":
      return participantId && person?.vn
        ? timelineLink({ participantId, vn: person.vn, test })
        : pageOf(line);
    case "run-batch":
    case "import-register":
    case "import-premium":
      return `/rp?as=${participantId}`;
    case "mend-worker":
      return caller?.scope ? null : "/queues";
    default:
      return pageOf(line) ?? (line.kind === "webhook" ? "/attention/webhook" : null);
  }
}

export function reasonText({ name, rule }: PageContext, kind: WorkKind, reason: string): string {
  if (kind === "held") return name(words.holdReasons, reason);
  if (kind === "failed" || kind === "unconfirmed")
    return `${reason}: ${name(words.receipts, reason)}`;
  if (kind === "quarantined" || kind === "rejected") return rule(reason);
  return name(words.workCauses, reason);
}

function Causes({ line, filterable }: Pick<Props, "line" | "filterable">) {
  const context = usePageContext();
  const { say, name, number, office } = context;
  const { kind, reasons, count, participantId } = line;
  const [first = "", code] = reasons;
  if (kind === "reaction") {
    if (code) return <Reason about={first.replace("-rejected", "")} code={code} />;
    return <small>{name(words.rpKinds, first)}</small>;
  }
  const counted =
    kind === "stuck"
      ? words.workList.jobCount
      : kind === "stranded"
        ? words.workList.packageCount
        : words.workList.rejectedCount;
  return (
    <small>
      {reasons.map((reason) =>
        filterable ? (
          <a class="reason" href={`/attention/${kind}?${new URLSearchParams({ reason })}`}>
            {reasonText(context, kind, reason)}
          </a>
        ) : (
          <span class="reason">{reasonText(context, kind, reason)}</span>
        ),
      )}
      {reasons.length === 0 && kind === "unconfirmed" && say(words.events["sending.no-receipt"])}
      {kind === "stranded" &&
        participantId &&
        `${say(words.workList.addressedTo({ office: office(participantId) ?? participantId }))} · `}
      {count !== null &&
        (count > 1 || kind !== "rejected") &&
        say(counted({ count: number(count) }))}
    </small>
  );
}

function Age({ line: { since, dueDate }, now }: { line: WorkLine; now: Date }) {
  const { say, day, time, language } = usePageContext();
  const { count, unit } = ageOf(since, now);
  const age = new Intl.NumberFormat(language, { style: "unit", unit, unitDisplay: "long" });
  return (
    <>
      <time dateTime={since} title={time(since)}>
        {count > 0 ? age.format(count) : say(words.workList.justNow)}
      </time>
      {dueDate && (
        <small class={dueDate < zurichDay(now) ? "late" : undefined}>
          {say(words.workList.due({ day: day(dueDate) }))}
        </small>
      )}
    </>
  );
}
