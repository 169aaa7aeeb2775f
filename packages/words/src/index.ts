export { type FieldName, words } from "./catalogue.js";
export { LANGUAGES, type Language, type Param, type Text, type Texts } from "./text.js";
export * from "./translate.js";
