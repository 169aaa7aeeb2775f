export const LANGUAGES = ["de", "fr", "it", "en"] as const;
export type Language = (typeof LANGUAGES)[number];

/** One text in the order of `LANGUAGES`, so that the compiler finds a missing translation. */
export type Phrase = readonly [de: string, fr: string, it: string, en: string];

export type Phrases<Key extends string = string> = Record<Key, Phrase>;

/** Fills in `{name}` places. */
export function translate(
  language: Language,
  [de, fr, it, en]: Phrase,
  values: Record<string, string> = {},
) {
  return { de, fr, it, en }[language].replace(/\{(\w+)\}/g, (place, name) => values[name] ?? place);
}

/** For keys that a sender may have chosen, such as `constructor`. */
export function lookUp(phrases: Partial<Phrases>, key: string): Phrase | undefined {
  return Object.hasOwn(phrases, key) ? phrases[key] : undefined;
}
