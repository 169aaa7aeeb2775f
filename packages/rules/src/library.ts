// What users import as `weibel/rules`: all of the package, and the names and shapes that it was
// released with and no longer uses itself.
import { type Text, translate, words } from "@weibel/words";

export * from "./index.js";
export {
  /** @deprecated Use `ComposeForm`. */
  type ComposeForm as Mask,
  /** @deprecated Use `composeFormOf`. */
  composeFormOf as maskOf,
  /** @deprecated Use `FormReading`. */
  FormReading as MaskReading,
} from "./index.js";

type Column = keyof typeof words.columns;

const inAllLanguages = (text: Text) =>
  [
    translate("de", text),
    translate("fr", text),
    translate("it", text),
    translate("en", text),
  ] as const;

/** The headings of a table in German, French, Italian and English. */
export const columnLabels = Object.fromEntries(
  Object.entries(words.columns).map(([name, text]) => [name, inAllLanguages(text)]),
) as Record<Column, ReturnType<typeof inAllLanguages>>;

export const differenceKinds = Object.fromEntries(
  Object.entries(words.differenceKinds).map(([kind, text]) => [kind, translate("en", text)]),
) as Record<keyof typeof words.differenceKinds, string>;
