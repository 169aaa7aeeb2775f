import { createRequire } from "node:module";

// Most commands write no XML, read no CSV and meet no code page, and loading these takes them longer
// than their work does. Node loads each once.

const load = createRequire(import.meta.url);

export const xmlbuilder2 = (): typeof import("xmlbuilder2") => load("xmlbuilder2");
export const csvParse = (): typeof import("csv-parse") => load("csv-parse");
export const csvParseSync = (): typeof import("csv-parse/sync") => load("csv-parse/sync");
export const iconv = (): typeof import("iconv-lite") => load("iconv-lite");
