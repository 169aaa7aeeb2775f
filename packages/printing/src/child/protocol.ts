// What passes between Weibel and the process that opens its partners' files. A print is written
// file by file: the process turns each into numbered PDF objects, which Weibel appends and forgets.
// Last come the cover sheet, the notices and the list of all pages.

/** Why a file, or a part of it, is not shown. */
export type Omission =
  "missing" | "format" | "damaged" | "protected" | "size" | "pages" | "time" | "form" | "mark";

export interface Omitted {
  kind: "omitted";
  reason: Omission;
  /** The embedded file that it is about. */
  inner?: string;
}

/** An indirect object of the print (ISO 32000-1, 7.3.10). */
export interface NumberedObject {
  number: number;
  bytes: Uint8Array;
}

/** An image in the print that is still to be placed on a page of ours. */
export interface Scan {
  kind: "scan";
  object: number;
  width: number;
  height: number;
  dotsPerInch: number | undefined;
}

/** A finished page in the print. */
export interface Page {
  kind: "page";
  object: number;
}

/** What a PDF says beside its pages: a note, a field's value, or the name of an embedded file. */
export interface Note {
  kind: "note";
  page?: number;
  /** Its author, or the field's name. An embedded file has none. */
  label?: string;
  text: string;
}

export type Part = Scan | Page | Note | Omitted;

/** A part, with the objects that it adds to the print. */
export interface Delivered {
  part: Part;
  objects: NumberedObject[];
}

/** A partner's file. */
export interface Input {
  bytes: Buffer;
  /** The most that one page may have. */
  pixels: number;
}

/** A line of the cover sheet. Without a value, it heads the lines below it. */
export interface Line {
  label: string;
  value?: string | undefined;
  depth?: number;
}

export interface Section {
  heading: string;
  lines: Line[];
}

export interface Chapter {
  title: string;
  details: string;
  isComplete: boolean;
  sheets: Sheet[];
}

export type Sheet = Scan | Page | Notice | Notes;

/** It stands for what is left out. */
export interface Notice {
  kind: "notice";
  heading: string;
  lines: string[];
}

export interface Notes extends Section {
  kind: "notes";
}

/** All that we write ourselves, in the reader's language. */
export interface Manuscript {
  language: string;
  title: string;
  /** What a reader must not overlook, such as that this is a test. */
  warnings: string[];
  /** Whom it is about. It stands at the foot of each page that we make. */
  person: string;
  before: Section[];
  chapters: Chapter[];
  after: Section[];
  /** Paragraphs in small print, at the end of the cover sheet. */
  further: string[];
  words: Record<"documents" | "further" | "page" | "pageOf" | "incomplete", string>;
}

/** The objects that are known before they are written. */
export const [CATALOG, PAGE_TREE, INFO] = [1, 2, 3];

export const omitted = (reason: Omission): Omitted => ({ kind: "omitted", reason });
