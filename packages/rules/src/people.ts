import { isRecord } from "@weibel/codec";
import { parseAhvNumber } from "./standards/ahv-number.js";

// Types that are not in the catalogue put people anywhere, under many names. An AHV number is told
// by its value, and a person's name by the names that the standards give its elements.

/** A person whom a message names. */
export interface Mention {
  vn?: string | undefined;
  officialName?: string | undefined;
  firstName?: string | undefined;
}

/** What a message can be found by, beside its outline. */
export interface Mentions {
  people: Mention[];
  /** Message ids and business references. */
  keys: string[];
}

/** How many people of one message can be searched for. More would make it slow to record. */
export const MOST_MENTIONS = 50_000;

const FAMILY_NAME = /^(official|last|family|sur|nach|familien)name$|^nom$/i;
const FIRST_NAME = /^(first|given|vor)names?$|^prenom$/i;

/** The people whom one element's own values name. All but the first have only a number. */
export function peopleAmong(members: Record<string, unknown>): Mention[] {
  const texts = Object.entries(members).flatMap(([name, member]) =>
    [member]
      .flat()
      .flatMap((text) => (typeof text === "string" ? [{ name: name.replace("@", ""), text }] : [])),
  );
  const named = (pattern: RegExp) =>
    texts.find(({ name }) => pattern.test(name))?.text.trim() || undefined;
  const firstName = named(FIRST_NAME);
  const officialName = named(FAMILY_NAME) ?? (firstName && named(/^name$/i));
  // The element `vn` is the person's own. Others may be a child's, or a former number.
  const [vn, ...others] = texts
    .toSorted((a, b) => Number(b.name === "vn") - Number(a.name === "vn"))
    .flatMap(
      ({ text }) => (text.length < 20 && parseAhvNumber(text.trim().replace(/^\+?0*/, ""))) || [],
    );
  if (!vn && !officialName) return [];
  return [{ vn, officialName, firstName }, ...others.map((other) => ({ vn: other }))];
}

/** Everyone in a message, outer elements first, each with the element that names them. */
export function* peopleIn(value: unknown): Generator<[Mention, Record<string, unknown>]> {
  if (isRecord(value)) for (const person of peopleAmong(value)) yield [person, value];
  if (typeof value !== "object" || value === null) return;
  for (const member of Object.values(value))
    if (typeof member === "object") yield* peopleIn(member);
}

export function mentionsIn({ header, content }: { header: unknown; content: unknown }): Mentions {
  const people = [...peopleIn([content, header])].map(([person]) => person);
  return { people: people.slice(0, MOST_MENTIONS), keys: [] };
}

/** Whom a message is about, as far as that can be told: the first person that it names. */
export function firstPersonIn(value: unknown): Record<string, unknown> | undefined {
  const [first] = peopleIn(value);
  if (!first) return undefined;
  const [person, element] = first;
  // The number may stand beside an element that has the names.
  const [, inner] = person.officialName ? [] : peopleIn(element);
  const names = inner && inner[0].vn === undefined ? { ...inner[1], ...inner[0] } : person;
  return { ...element, ...names, vn: person.vn };
}
