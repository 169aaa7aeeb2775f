import { fieldsOf, isRecord, type Model, modelAt } from "@weibel/codec";
import { labelIn, rpTypes } from "@weibel/rules";
import { useReader } from "../reader.js";
import { Reason } from "../rp/reason.js";
import { labelOf } from "./labels.js";
import { words } from "./words.js";

type Entry = [name: string, value: unknown];

/** The person has a card of their own. */
const SHOWN_ELSEWHERE = ["person", "insuredPerson"];
/** They only wrap a form's fields, or repeat the message type. */
const WRAPPERS = ["elements", "repeatedElements", ...Object.keys(rpTypes)];

const REASONS = new Map([
  ["decreeRejectReason", "decree"],
  ["stopRejectReason", "stop"],
  ["mutationReason", "mutation"],
]);

/**
 * A content's elements in order. A form's fields and groups come under their own names. Of a type
 * from an XSD we know nothing but its elements, so all are shown.
 */
export function entriesOf(content: Record<string, unknown>, fromXsd = false): Entry[] {
  const entries = Object.entries(content).flatMap(([name, value]) =>
    [value].flat().map((item): Entry => [name, item]),
  );
  if (fromXsd) return entries.filter(([name]) => !/^@(xmlns|xsi:)/.test(name));
  return entries.flatMap(([name, value]): Entry[] => {
    if (SHOWN_ELSEWHERE.includes(name)) return [];
    if (!isRecord(value)) return [[name, value]];
    if (WRAPPERS.includes(name)) return entriesOf(value);
    if (name === "element") return [[String(value.name), value.value ?? ""]];
    if (name !== "repeatedElement") return [[name, value]];
    return [value.elements].flat().map((group) => [String(value.name), group]);
  });
}

interface ElementsProps {
  entries: Entry[];
  fromXsd?: boolean;
  /** Its annotations name the elements. */
  model?: Model | undefined;
}

export function Elements({ entries, fromXsd, model }: ElementsProps) {
  const reader = useReader();
  const { say, day, language } = reader;
  const text = (value: unknown) =>
    typeof value === "boolean" ? say(value ? words.yes : words.no) : day(String(value ?? "–"));
  const term = (key: string) => {
    const field = fieldsOf(model).get(key);
    const [label, annotation] = [
      labelOf(reader, key, field, fromXsd),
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
                entries={entriesOf(value, fromXsd)}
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
