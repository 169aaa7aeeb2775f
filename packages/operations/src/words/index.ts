export { type ContentEntry, contentEntries } from "./content-entries.js";
export { codeLabel, elementExplanation, elementLabel, spelledOut } from "./element-labels.js";
export {
  LANGUAGES,
  type Language,
  lookUp,
  type Phrase,
  type Phrases,
  translate,
} from "./phrase.js";
