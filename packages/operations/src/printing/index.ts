export { type Document, documentsOf } from "./documents.js";
export type { Omission } from "./press/protocol.js";
export { Press, type PressRun } from "./press.js";
export { PrintError } from "./print-error.js";
export { type Print, printMessage } from "./print-message.js";
export { type DocumentPage, pagesOfDocument, renderScan } from "./read-pages.js";
export { omissionWords } from "./words.js";
