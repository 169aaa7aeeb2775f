import type { Finding } from "@weibel/rules";
import { lookUp, words } from "@weibel/words";
import { type PageContext, usePageContext } from "../../page-context.js";
import { State } from "../../parts.js";
import { Grid, Untranslated } from "../parts.js";
import { type Form, spellingHints } from "./forms.js";

/** A form's finding has no cell, and its path is the field. */
export const placeOf = ({ cell, path }: Finding) => cell ?? { row: undefined, column: path };

export const sentenceOf = ({ detail, rule }: PageContext, finding: Finding) =>
  detail(finding) ?? rule(finding.rule);

function TableFindings({ findings }: { findings: Finding[] }) {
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

/** A table's findings by row, or a form's. With `linked`, each that is about a field leads there. */
export function ChangeFindings({
  form,
  findings,
  linked,
}: {
  form: Form;
  findings: Finding[];
  linked?: true;
}) {
  const context = usePageContext();
  const fieldOf = (finding: Finding) =>
    form.fields.find(({ name }) => name === placeOf(finding).column);
  if (findings.length === 0) return null;
  if (form.columns && findings.some((found) => placeOf(found).row || !fieldOf(found))) {
    return <TableFindings findings={findings} />;
  }
  return (
    <ul class="findings">
      {findings.map((finding) => {
        const field = fieldOf(finding);
        const label = field?.label ?? lookUp(words.fields, placeOf(finding).column);
        const text = `${label ? `${context.say(label)}: ` : ""}${sentenceOf(context, finding)}`;
        return (
          <li>
            <State state={finding.severity} />
            <div>
              {field && linked ? <a href={`#field-${field.name}`}>{text}</a> : text}
              <Untranslated {...finding} />
            </div>
          </li>
        );
      })}
    </ul>
  );
}
