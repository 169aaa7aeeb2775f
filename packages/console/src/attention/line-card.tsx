// A line of the work list wherever a clerk may meet it: with its reason, its person, whom to
// call, and all that can be done about it.

import { type LineDetails, type NextStep, nameOfActor, type WorkLine } from "@weibel/operations";
import { type Text, words } from "@weibel/words";
import { PersonName } from "../messages/person-name.js";
import { Page } from "../page.js";
import { usePageContext } from "../page-context.js";
import { Events, Facts, Findings, Office, Time } from "../parts.js";
import { ActionForm, Outcome } from "./controls.js";
import { LineActions, Note } from "./line-actions.js";
import { AtWork, Causes, pathOf, titleOfLine } from "./work-line.js";

interface CardsProps {
  /** The message whose page this is, and whose own buttons are not to be repeated. */
  on?: string;
  /** Beside a form that is being filled in, where another button would lose what is typed. */
  bare?: boolean;
}

/** The lines that the page was sent with. */
export function LineCards(props: CardsProps) {
  return (
    <>
      {usePageContext().lines.map((line) => (
        <LineCard line={line} {...props} />
      ))}
    </>
  );
}

export function LinePage({ line }: { line: WorkLine }) {
  const context = usePageContext();
  const title = titleOfLine(context, line);
  return (
    <Page title={title}>
      <div class="heading">
        <h1>{title}</h1>
        <a href="/attention">{context.say(words.workList.wholeList)}</a>
      </div>
      <Outcome />
      <LineCards />
    </Page>
  );
}

const FOR_OPERATIONS: NextStep[] = [
  "mend-worker",
  "mend-folder",
  "check-recipient",
  "reprocess",
  "ask-application",
];

function LineCard({ line, on, bare }: CardsProps & { line: LineDetails }) {
  const context = usePageContext();
  const { say, day, config } = context;
  const { kind, nextStep, partnerId, subjectRef, messageRef, person, findings, history } = line;
  const about = subjectRef ?? messageRef;
  const isElsewhere = about !== null && about !== on;
  // A partner's words begin with its code.
  const hasCause = (line.reasons.length > 0 || kind === "unconfirmed") && line.notices.length === 0;
  const needsOperations = FOR_OPERATIONS.includes(nextStep) || kind === "webhook" || !partnerId;
  const advice = kind === "webhook" ? words.workAdvice.webhook : words.stepAdvice[nextStep];
  return (
    <section class="card line">
      <h2>{say(words.team.onTheList({ kind: words.workKinds[kind] }))}</h2>
      {!bare && <p>{say(advice)}</p>}
      <Facts
        facts={[
          [
            words.workList.what,
            !bare && isElsewhere && <a href={`/messages/${about}`}>{titleOfLine(context, line)}</a>,
          ],
          [words.common.reason, hasCause && <Causes line={line} />],
          [
            words.team.partnersWords,
            line.notices.length > 0 && line.notices.map((notice) => <q class="note">{notice}</q>),
          ],
          [
            words.common.person,
            isElsewhere && person && <PersonName person={person} andOthers={line.aboutSeveral} />,
          ],
          [words.common.partner, (bare || about !== on) && partnerId && <Office id={partnerId} />],
          [
            words.team.whomToCall,
            partnerId && <Contact contact={line.contact} none={words.team.noContact} />,
          ],
          [
            words.team.operations,
            needsOperations && (
              <Contact contact={config.console.operations} none={words.team.noOperations} />
            ),
          ],
          [words.workList.since, <Time at={line.since} />],
          [words.rp.due, line.dueDate && day(line.dueDate)],
          [words.team.holder, (line.holder || line.drafts.length > 0) && <AtWork line={line} />],
        ]}
      />
      {isElsewhere && findings.length > 0 && <Findings findings={findings} />}
      {!bare && <LineActions line={line} isOwnPage={on !== undefined && subjectRef === on} />}
      {!bare && <TeamForm line={line} />}
      {!on && history.length > 0 && <Events history={history} />}
    </section>
  );
}

function Contact({ contact, none }: { contact: LineDetails["contact"] | undefined; none: Text }) {
  const { name, department, phone, email } = contact ?? {};
  if (!(name ?? department ?? phone ?? email))
    return <span class="quiet">{usePageContext().say(none)}</span>;
  return (
    <span class="contact">
      {(name ?? department) && <span>{[name, department].filter(Boolean).join(", ")}</span>}{" "}
      {phone && <a href={`tel:${phone.replace(/[^\d+]/g, "")}`}>{phone}</a>}{" "}
      {email && <a href={`mailto:${encodeURIComponent(email).replace("%40", "@")}`}>{email}</a>}
    </span>
  );
}

function TeamForm({ line }: { line: LineDetails }) {
  const { say, url, caller, mayAct } = usePageContext();
  const { holder } = line;
  const others = line.colleagues.filter((name) => name !== holder && name !== caller?.name);
  const button = (change: "take" | "hand-over" | "give-back") => (
    <button type="submit" formaction={`${pathOf(line)}/${change}`}>
      {say(words.team[change])}
    </button>
  );
  if (!mayAct) return null;
  return (
    <details class="team">
      <summary>{say(words.team.share)}</summary>
      <ActionForm class="filters" values={{ back: url }}>
        <Note />
        {holder !== caller?.name && button("take")}
        {holder && button("give-back")}
        {others.length > 0 && (
          <>
            <label>
              {say(words.team.colleague)}
              <select name="to">
                <option value="" />
                {others.map((name) => (
                  <option value={name}>{nameOfActor(name)}</option>
                ))}
              </select>
            </label>
            {button("hand-over")}
          </>
        )}
      </ActionForm>
    </details>
  );
}
