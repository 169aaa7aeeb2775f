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
  const exact = named.filter(({ words }) => words.join() === typed.join());
  const partly = named.filter(({ words }) =>
    typed.every((begun) => words.some((word) => word.startsWith(begun))),
  );
  const [only, another] = exact.length > 0 ? exact : partly;
  return another ? undefined : only?.id;
}

function wordsOf(text: string): string[] {
  const plain = text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  return plain.match(/[\p{L}\p{N}]+/gu) ?? [];
}
