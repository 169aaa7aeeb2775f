import { fieldsOf, isRecord, type Model } from "@weibel/codec";
import { contentEntries, elementLabel } from "@weibel/operations";
import { contentModelOf, type Message, type MessageType } from "@weibel/rules";
import { type Language, swissDay, words } from "@weibel/words";
import type { Fact } from "./child/protocol.js";
import { sayIn } from "./say.js";

/** About forty pages. */
const MOST_FACTS = 2000;

/** The content of a message, line by line. For a type without documents it is all there is to read. */
export function contentFacts(
  { content, xsd }: Message,
  type: MessageType | undefined,
  language: Language,
): Fact[] {
  const say = sayIn(language);
  const inCatalogue = type ? type.family !== "other" : xsd === undefined;
  const textOf = (value: unknown) =>
    typeof value === "boolean"
      ? say(value ? words.cover.yes : words.cover.no)
      : swissDay(String(value ?? "–"));

  function* factsOf(group: unknown, model: Model | undefined, depth: number): Generator<Fact> {
    for (const [name, value] of contentEntries(isRecord(group) ? group : {}, !inCatalogue)) {
      const field = fieldsOf(model).get(name);
      const label = elementLabel(language, { name, labels: field?.labels, inCatalogue });
      yield isRecord(value) ? { label, depth } : { label, value: textOf(value), depth };
      if (isRecord(value)) yield* factsOf(value, field?.model, depth + 1);
    }
  }

  const facts: Fact[] = [];
  for (const fact of factsOf(content, type && contentModelOf(type), 0)) {
    if (facts.length === MOST_FACTS) return [...facts, { label: say(words.cover.shortened) }];
    facts.push(fact);
  }
  return facts;
}
