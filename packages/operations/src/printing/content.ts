import { fieldsOf, isRecord, type Model } from "@weibel/codec";
import { contentModelOf, labelIn, type Message, type MessageType } from "@weibel/rules";
import { elementWords } from "./element-words.js";
import type { Fact } from "./press/protocol.js";
import { day, type PrintLanguage, sayIn, words } from "./words.js";

/** About forty pages. */
const MOST_FACTS = 2000;
/** An annotation that is longer explains its element, and does not name it. */
const LONGEST_LABEL = 60;

/** The content of a message, line by line. For a type without documents it is all there is to read. */
export function contentFacts(
  { content, xsd }: Message,
  type: MessageType | undefined,
  language: PrintLanguage,
): Fact[] {
  const say = sayIn(language);
  // Of a type from an XSD we know only its elements, so none is skipped, and none is renamed by us.
  const isKnown = type ? type.family !== "other" : xsd === undefined;

  function labelOf(key: string, model: Model | undefined): string {
    const annotated = labelIn(fieldsOf(model).get(key)?.labels, language);
    if (annotated && annotated.length <= LONGEST_LABEL) return annotated;
    const ours = isKnown && elementWords.get(key);
    return ours ? say(ours) : key.replace(/^(@|#text$|\{.*\})/, "");
  }

  function textOf(value: unknown): string {
    if (typeof value === "boolean") return say(value ? words.yes : words.no);
    return day(String(value ?? "–"));
  }

  function* factsOf(group: unknown, model: Model | undefined, depth: number): Generator<Fact> {
    for (const [key, member] of Object.entries(isRecord(group) ? group : {})) {
      if (/^@(xmlns|xsi:)/.test(key)) continue;
      // The cover sheet begins with the person. A list or an answer names it one level down.
      if (isKnown && depth <= 1 && (key === "insuredPerson" || key === "person")) continue;
      const inner = fieldsOf(model).get(key)?.model;
      for (const value of [member].flat()) {
        if (!isRecord(value)) {
          yield { label: labelOf(key, model), value: textOf(value), depth };
        } else if (isKnown && key === "element") {
          yield {
            label: labelOf(String(value.name), undefined),
            value: textOf(value.value),
            depth,
          };
        } else if (isKnown && key === "repeatedElement") {
          for (const fields of [value.elements].flat()) {
            yield { label: labelOf(String(value.name), undefined), depth };
            yield* factsOf(fields, undefined, depth + 1);
          }
        } else if (isKnown && (key === "elements" || key === "repeatedElements")) {
          yield* factsOf(value, undefined, depth);
        } else {
          yield { label: labelOf(key, model), depth };
          yield* factsOf(value, inner, depth + 1);
        }
      }
    }
  }

  const facts: Fact[] = [];
  for (const fact of factsOf(content, type && contentModelOf(type), 0)) {
    if (facts.length === MOST_FACTS) return [...facts, { label: say(words.shortened) }];
    facts.push(fact);
  }
  return facts;
}
