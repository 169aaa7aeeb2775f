import type { TaskProgress } from "@weibel/rp";
import { formatAhvNumber } from "@weibel/rules";
import type { Explanation } from "@weibel/runtime";
import { type Text, words } from "@weibel/words";
import type { ComponentChildren } from "preact";
import { Page } from "../page.js";
import { type PageContext, usePageContext } from "../page-context.js";
import { Hidden } from "../parts.js";

// What the premium-reduction pages share.

export const overviewOf = (as: string) => `/rp?${new URLSearchParams({ as })}`;

/** Groups the digits of francs as text, since a float would round them. */
export const francs = (amount: string) => amount.replace(/\B(?=(\d{3})+\.)/g, "’");

export function RpFrame({ title, children }: { title: string; children: ComponentChildren }) {
  return (
    <Page title={title}>
      <link rel="stylesheet" href="/assets/rp.css" />
      <script type="module" src="/assets/rp.js" />
      <div class="rp">{children}</div>
    </Page>
  );
}

export interface GridProps {
  name: Text;
  heads: Text[];
  /** The heads whose columns hold numbers. */
  numeric?: Text[];
  rows: ComponentChildren[][];
}

/** A table whose rows turn into labelled lines at phone width. */
export function Grid({ name, heads, numeric = [], rows }: GridProps) {
  const { say } = usePageContext();
  const classOf = (head: Text) => (numeric.includes(head) ? "number" : undefined);
  return (
    <div class="scroll">
      {/* A keyboard scrolls only what it can reach. */}
      <table class="grid" aria-label={say(name)} tabindex={0}>
        <thead>
          <tr>
            {heads.map((head) => (
              <th scope="col" class={classOf(head)}>
                {say(head)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((cells) => (
            <tr>
              {heads.map((head, index) => (
                <td class={classOf(head)} data-label={say(head)}>
                  {cells[index] ? <div>{cells[index]}</div> : null}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

interface TimelineProps {
  as: string;
  test: boolean;
  vn: string;
  /** Looks like a link, as in a table. */
  plain?: boolean;
  children: ComponentChildren;
}

/** A form and not a link, so that the AHV number stays out of the URL. */
export function TimelineButton({ as, test, vn, plain, children }: TimelineProps) {
  return (
    <form method="post" action="/rp/decrees">
      <Hidden values={{ as, test: String(test), vn }} />
      <button class={plain ? "link" : "primary"} type="submit">
        {children}
      </button>
    </form>
  );
}

/** The script keeps it up to date, and loads the page anew when the task has ended. */
export function Progress({ task }: { task: TaskProgress & { id: string } }) {
  const { say, number, link } = usePageContext();
  return (
    <div data-task={`/rp/tasks/${task.id}`}>
      <progress value={task.share ?? undefined} aria-label={say(words.rp.inProgress)} />
      <p>
        {say(words.rp.processed)} <span data-rows>{number(task.rows)}</span>
      </p>
      <p class="quiet">
        {say(words.rp.mayLeave)} <a href={link({})}>{say(words.rp.refresh)}</a>
      </p>
    </div>
  );
}

/** What is known in English alone, as from an earlier release or a library. Nothing otherwise. */
export function Untranslated(explanation: Explanation) {
  const { say, detail } = usePageContext();
  if (detail(explanation) !== undefined) return null;
  return (
    <details class="technical">
      <summary>{say(words.rp.technical)}</summary>
      <small lang="en">{explanation.message}</small>
    </details>
  );
}

/** Why a task or a run has failed. */
export function Failure(explanation: Explanation) {
  const detail = usePageContext().detail(explanation);
  return detail ? <small>{detail}</small> : <Untranslated {...explanation} />;
}

export function Figure({ value, children }: { value: string; children: ComponentChildren }) {
  return (
    <li>
      <strong>{value}</strong> {children}
    </li>
  );
}

/** Leads to a person's timeline. */
export function Person({ name, ...link }: Omit<TimelineProps, "children"> & { name: string }) {
  return (
    <>
      <TimelineButton {...link} plain>
        {name || formatAhvNumber(link.vn)}
      </TimelineButton>
      {name && <small>{formatAhvNumber(link.vn)}</small>}
    </>
  );
}

/** The next page of one card, which has a parameter and an anchor of that name. */
export function NextPage({
  of,
  cursor,
  label,
}: {
  of: string;
  cursor: string | null;
  label: Text;
}) {
  const { say, link } = usePageContext();
  if (cursor === null) return null;
  return (
    <p class="more">
      <a class="button" href={`${link({ [of]: cursor })}#${of}`}>
        {say(label)}
      </a>
    </p>
  );
}

/** A BAG number, with the insurer's name if it is a partner. */
export function insurerNamed({ config }: PageContext, bagNumber: string): string {
  const name = config.partners.find((partner) => partner.bagNumber === bagNumber)?.name;
  return name ? `${name} (${bagNumber})` : bagNumber;
}
