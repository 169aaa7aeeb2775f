export const LANGUAGES = ["de", "fr", "it", "en"] as const;
export type Language = (typeof LANGUAGES)[number];

/**
 * Something to say, in no language yet: a key of the catalogue, and the values for its places.
 * It is plain JSON, so it can be stored with a finding and translated for each who reads it.
 */
export interface Text {
  key: string;
  params?: Record<string, unknown> | undefined;
}

export type Texts<Key extends string = string> = Record<Key, Text>;

/** What fills a place. The items of a list are joined with commas. */
export type Param = string | number | Text | readonly Param[];

/** The names of a template's `{name}` and `{name:format}` places. */
type Places<Template> = Template extends `${string}{${infer Place}}${infer Rest}`
  ? NameOf<Place> | Places<Rest>
  : never;

type NameOf<Place> = Place extends `${string} ${string}`
  ? never
  : Place extends `${infer Name}:${string}`
    ? Name
    : Place;

/** A template with places is a function, so that a missing value does not compile. */
export type Entry<Template> = [Places<Template>] extends [never]
  ? Text
  : (params: Record<Places<Template>, Param>) => Text;

/** The place `{english}` takes a library's own words, which the other languages leave out. */
type WithPlaces<Names> = (
  Names extends string
    ? (template: `${string}{${Names}${"}" | ":"}${string}`) => void
    : never
) extends (template: infer All) => void
  ? All & string
  : never;

/** A language must have every key of the English, and in each template every place. */
export type Translation<English> = {
  [Group in keyof English]: {
    [Name in keyof English[Group]]: WithPlaces<Exclude<Places<English[Group][Name]>, "english">>;
  };
};
