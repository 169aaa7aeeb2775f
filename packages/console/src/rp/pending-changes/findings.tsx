import type { Finding } from "@weibel/rules";
import { lookUp, words } from "@weibel/words";
import { type PageContext, usePageContext } from "../../page-context.js";
import { State } from "../../parts.js";
import { Grid, Untranslated } from "../parts.js";
import { spellingHints } from "./forms.js";

/** A form's finding has no cell, and its path is the field. */
export const placeOf = ({ cell, path }: Finding) => cell ?? { row: undefined, column: path };

export const sentenceOf = ({ detail, rule }: PageContext, finding: Finding) =>
  detail(finding) ?? rule(finding.rule);

/** A table's findings, by row. */
export function TableFindings({ findings }: { findings: Finding[] }) {
  const context = usePageContext();
  const { say, name } = context;
  const placed = findings.map((finding) => ({ finding, ...placeOf(finding) }));
  const rank = ({ row, finding }: (typeof placed)[number]) =>
    finding.rule === "limit.findings" ? Number.MAX_SAFE_INTEGER : (row ?? 0);
  return (
    <Grid
      name={words.pendingChange.findings}
      heads={[words.pendingChange.row, words.pendingChange.column, words.pendingChange.finding]}
      rows={placed
        .sort((a, b) => rank(a) - rank(b))
        .map(({ finding, row, column }) => {
          const hint = finding.rule === "value.invalid" && lookUp(spellingHints, column);
          const isTheirs = finding.rule === "import.column-ignored";
          return [
            row,
            isTheirs ? column : name(words.fields, column),
            <>
              <State state={finding.severity} /> {sentenceOf(context, finding)}
              {hint && <small>{say(hint)}</small>}
              <Untranslated {...finding} />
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
        const text = `${label ? `${context.say(label)}: ` : ""}${sentenceOf(context, finding)}`;
        return (
          <li>
            <State state={finding.severity} />
            <div>
              {fields.includes(column) ? <a href={`#field-${column}`}>{text}</a> : text}
              <Untranslated {...finding} />
            </div>
          </li>
        );
      })}
    </ul>
  );
}
