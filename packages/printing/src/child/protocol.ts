// What passes between Weibel and the process that opens its partners' files.

/** Why a file, or a page of it, is not shown. */
export type Omission = "missing" | "format" | "damaged" | "protected" | "size" | "pages" | "time";

export interface Omitted {
  kind: "omitted";
  reason: Omission;
}

/** A decoded page. Its rows are laid out and deflated as in a PNG, which a PDF takes as well. */
export interface Scan {
  kind: "scan";
  width: number;
  height: number;
  bits: 1 | 8;
  colours: 1 | 3;
  dotsPerInch: number | undefined;
  bytes: Uint8Array;
}

/** A page in fax group 4, as the TIFF holds it. A PDF takes that coding, so it is not decoded. */
export interface Fax extends Pick<Scan, "width" | "height" | "dotsPerInch" | "bytes"> {
  kind: "fax";
  isInverted: boolean;
}

/** Pages of a partner's PDF, rewritten as a file that is known to open. */
export interface Pages {
  kind: "pdf";
  count: number;
  bytes: Uint8Array;
}

export type Part = Scan | Fax | Pages | Omitted;

/** What one file may still use. */
export interface Room {
  pages: number;
  size: number;
  pixels: number;
  /** After this many milliseconds, no further page is begun. */
  time: number;
}

/** A partner's file. */
export interface Input {
  bytes: Buffer;
  room: Room;
}

/** A line of the cover sheet. Without a value, it heads the lines below it. */
export interface Fact {
  label: string;
  value?: string | undefined;
  depth?: number;
}

export interface Section {
  heading: string;
  facts: Fact[];
}

export interface Chapter {
  title: string;
  details: string;
  /** A `Notice` stands for what is left out. */
  parts: (Scan | Fax | Pages | Notice)[];
}

export interface Notice {
  kind: "notice";
  heading: string;
  lines: string[];
}

/** All that is printed, in the reader's language. */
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
  words: Record<"documents" | "page" | "pageOf" | "incomplete", string>;
}

export const omitted = (reason: Omission): Omitted => ({ kind: "omitted", reason });
