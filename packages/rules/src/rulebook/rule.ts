import type { Topic } from "../catalogue/message-type.js";
import type { Severity } from "../finding.js";

export interface Rule {
  receiving: Severity;
  /** `mended`: Weibel writes the right form itself, so there is nothing to report. */
  sending: Severity | "mended";
  /** A document, or the part of the message type's own specification that applies. */
  source: { document: string } | Topic | "element";
  /** On receipt it is an error all the same where it concerns a value that is essential. */
  fatalIfEssential?: true;
  /** What the rule demands. */
  summary: string;
}

type Grade = (source: Rule["source"], summary: string) => Rule;

/** The message cannot be used or trusted. */
export const fatal: Grade = (source, summary) => ({
  receiving: "error",
  sending: "error",
  source,
  summary,
});

/** Real senders do this and the message stays usable, but we never send it. */
export const strict: Grade = (source, summary) => ({
  receiving: "warning",
  sending: "error",
  source,
  summary,
});

/** A fault in one value. Whether the message stays usable depends on which value it is. */
export const aboutValue: Grade = (source, summary) => ({
  ...strict(source, summary),
  fatalIfEssential: true,
});

/** Worth a look in either direction. */
export const advisory: Grade = (source, summary) => ({
  receiving: "warning",
  sending: "warning",
  source,
  summary,
});

/** A wrong spelling with one possible meaning. */
export const mendable: Grade = (source, summary) => ({
  receiving: "warning",
  sending: "mended",
  source,
  summary,
});
