export * from "./by-name.js";
export * from "./compose-form.js";
export * from "./document-types.js";
export * from "./entries.js";
export * from "./form-reading.js";
export type { Format } from "./formats.js";
export { childrenOf, type Group, type Input, isFilled, type List, type Part } from "./parts.js";
