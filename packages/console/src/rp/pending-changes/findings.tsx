import type { Finding } from "@weibel/rules";
import { lookUp, words } from "@weibel/words";
import { type PageContext, usePageContext } from "../../page-context.js";
import { State } from "../../parts.js";
import { Grid, Technical } from "../parts.js";
import { spellingHints } from "./forms.js";

/** An import gives a place as `row 7, column amount`, and a form as the field alone. */
export function placeOf({ path }: Finding): { row: string | undefined; column: string } {
  const [, row, column = ""] = /^(?:row (\d+), )?(?:column )?(.*)$/s.exec(path) ?? [];
  return { row, column };
}

const MISSING_HEADINGS = /^(?:No row has the headings|The headings in row \d+ lack) (.+)\.$/;

export function plainWords({ say, name, rule }: PageContext, finding: Finding): string {
  const missing = MISSING_HEADINGS.exec(finding.message)?.[1]?.split(", ");
  if (missing) {
    const columns = missing.map((column) => name(words.fields, column)).join(", ");
    return say(words.pendingChange.missingColumns({ columns }));
  }
  const own =
    lookUp(words.rpAdvice, `${finding.rule} ${placeOf(finding).column}`) ??
    lookUp(words.rpAdvice, finding.rule);
  return own ? say(own) : rule(finding.rule);
}

const UNREADABLE = ["import.value", "value.invalid"];

/** A table's findings, by row. */
export function TableFindings({ findings }: { findings: Finding[] }) {
  const context = usePageContext();
  const { say, name } = context;
  const placed = findings.map((finding) => ({ finding, ...placeOf(finding) }));
  const rank = ({ row, finding }: (typeof placed)[number]) =>
    finding.rule === "limit.findings" ? Number.MAX_SAFE_INTEGER : Number(row ?? 0);
  return (
    <Grid
      name={words.pendingChange.findings}
      heads={[words.pendingChange.row, words.pendingChange.column, words.pendingChange.finding]}
      rows={placed
        .sort((a, b) => rank(a) - rank(b))
        .map(({ finding, row, column }) => {
          const hint = UNREADABLE.includes(finding.rule) && lookUp(spellingHints, column);
          const isTheirs = finding.rule === "import.column-ignored";
          return [
            row,
            isTheirs ? column : name(words.fields, column),
            <>
              <State state={finding.severity} /> {plainWords(context, finding)}
              {hint && <small>{say(hint)}</small>}
              <Technical>{finding.message}</Technical>
            </>,
          ];
        })}
    />
  );
}

/** A form's findings. Each that is about one of `fields` leads there. */
export function FormFindings({ findings, fields }: { findings: Finding[]; fields: string[] }) {
  const context = usePageContext();
  return (
    <ul class="findings">
      {findings.map((finding) => {
        const { column } = placeOf(finding);
        const label = lookUp(words.fields, column);
        const text = `${label ? `${context.say(label)}: ` : ""}${plainWords(context, finding)}`;
        return (
          <li>
            <State state={finding.severity} />
            <div>
              {fields.includes(column) ? <a href={`#field-${column}`}>{text}</a> : text}
              <Technical>{finding.message}</Technical>
            </div>
          </li>
        );
      })}
    </ul>
  );
}
