import { spellingsOf } from "../name-spellings.js";

/** Something that people know by its name and that a message gives by its id. */
export interface Named {
  id: string;
  name?: string | undefined;
}

/** As a list offers it: "Ausgleichskasse Basel-Stadt (6-012000-1)". */
export function captionOf({ id, name }: Named): string {
  return name ? `${name} (${id})` : id;
}

/**
 * The id that a typed text means: the one in its closing brackets, or that of the only entry whose
 * name it is, or has all its words. Where several fit, none is meant.
 */
export function idMeantBy(
  text: string,
  entries: readonly Named[],
  anId: RegExp,
): string | undefined {
  const id = /\(([^()]+)\)$/.exec(text.trim())?.[1] ?? text.trim();
  if (anId.test(id)) return id;
  const typed = wordsOf(text);
  if (typed.length === 0) return undefined;
  const named = entries.map(({ id, name = "" }) => ({ id, words: wordsOf(name) }));
  const plainest = (words: string[][]) => words.map(([spelling]) => spelling).join();
  const fromClosest: ((words: string[][]) => boolean)[] = [
    (words) => plainest(words) === plainest(typed),
    (words) =>
      words.length === typed.length &&
      typed.every((word, at) => word.some((spelling) => words[at]?.includes(spelling))),
    (words) =>
      typed.every((word) => word.some((begun) => words.flat().some((w) => w.startsWith(begun)))),
  ];
  for (const fits of fromClosest) {
    const [only, another] = named.filter(({ words }) => fits(words));
    if (only) return another ? undefined : only.id;
  }
  return undefined;
}

/** Each with its spellings. */
function wordsOf(text: string): string[][] {
  return (text.match(/[\p{L}\p{N}][\p{L}\p{M}\p{N}]*/gu) ?? []).map(spellingsOf);
}
