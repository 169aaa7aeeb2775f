export * from "./documents.js";
export type { Sink } from "./pdf-file.js";
export * from "./print-error.js";
export * from "./print-message.js";
export * from "./print-process.js";
export * from "./read-pages.js";
