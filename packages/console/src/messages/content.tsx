import { fieldsOf, isRecord, type Model, modelAt } from "@weibel/codec";
import { type ContentEntry, contentEntries, elementLabel } from "@weibel/operations";
import { labelIn } from "@weibel/rules";
import { words } from "@weibel/words";
import { usePageContext } from "../page-context.js";
import { Reason } from "../rp/reason.js";

const REASONS = new Map([
  ["decreeRejectReason", "decree"],
  ["stopRejectReason", "stop"],
  ["mutationReason", "mutation"],
]);

interface ElementsProps {
  entries: ContentEntry[];
  fromXsd?: boolean;
  /** Its annotations name the elements. */
  model?: Model | undefined;
}

export function Elements({ entries, fromXsd, model }: ElementsProps) {
  const context = usePageContext();
  const { say, day, language } = context;
  const text = (value: unknown) =>
    typeof value === "boolean"
      ? say(value ? words.messages.yes : words.messages.no)
      : day(String(value ?? "–"));
  const term = (key: string) => {
    const field = fieldsOf(model).get(key);
    const [label, annotation] = [
      elementLabel(language, { name: key, labels: field?.labels, inCatalogue: !fromXsd }),
      labelIn(field?.labels, language),
    ];
    return <dt title={annotation === label ? undefined : annotation}>{label}</dt>;
  };
  /** What the XSD says that a code stands for. */
  const meaning = (key: string, value: unknown) => {
    const simple = modelAt(model, key);
    const annotation =
      simple?.kind === "simple" && labelIn(simple.choices?.get(String(value)), language);
    return annotation && <small>{annotation}</small>;
  };
  return (
    <dl>
      {entries.map(([key, value]) =>
        isRecord(value) ? (
          <div class="group">
            {term(key)}
            <dd>
              <Elements
                entries={contentEntries(value, fromXsd)}
                fromXsd={fromXsd}
                model={modelAt(model, key)}
              />
            </dd>
          </div>
        ) : (
          <>
            {term(key)}
            <dd>
              {text(value)}
              {fromXsd ? (
                meaning(key, value)
              ) : (
                <Reason about={REASONS.get(key)} code={String(value)} />
              )}
            </dd>
          </>
        ),
      )}
    </dl>
  );
}
