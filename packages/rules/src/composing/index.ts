export * from "./by-name.js";
export * from "./document-types.js";
export * from "./entries.js";
export type { Format } from "./formats.js";
export * from "./mask.js";
export { childrenOf, type Group, type Input, isFilled, type List, type Part } from "./parts.js";
export * from "./read-mask.js";
