import type { PDF } from "@libpdf/core";
import { Flow, type Place, WIDTH } from "./flow.js";
import type { Manuscript, Section } from "./protocol.js";
import type { Styles } from "./typeface.js";

const LABELS = 165;
const INDENT = 10;
const DEEPEST = 6;

/** Gives its pages, and for each chapter the place where its page number is still to be written. */
export function setCoverSheet(pdf: PDF, styles: Styles, manuscript: Manuscript) {
  const { title, warnings, before, chapters, after, further, words } = manuscript;
  const flow = new Flow(pdf);
  flow.row({ text: title, style: styles.title });
  for (const text of warnings) flow.row({ text, style: styles.warning });
  for (const section of before) setSection(flow, styles, section);
  if (chapters.length > 0) setHeading(flow, styles, words.documents);
  const indent = Math.max(26, styles.label.widthOf(`${chapters.length}. `) + 4);
  const entries = chapters.map(({ title, details, isComplete }, index): Place => {
    const column = { x: indent, width: WIDTH - indent - 74 };
    flow.keep(40);
    const place = flow.row(
      { text: `${index + 1}.`, style: styles.label },
      { text: title, style: styles.text, ...column },
    );
    if (details) flow.row({ text: details, style: styles.small, ...column });
    if (!isComplete) flow.row({ text: words.incomplete, style: styles.warning, ...column });
    flow.skip(4);
    return place;
  });
  for (const section of after) setSection(flow, styles, section);
  if (further.length > 0) setHeading(flow, styles, words.further);
  for (const text of further) {
    flow.row({ text, style: styles.tiny });
    flow.skip(1);
  }
  return { pages: flow.pages, entries };
}

function setHeading(flow: Flow, styles: Styles, text: string): void {
  flow.skip(16);
  flow.keep(60);
  flow.row({ text, style: styles.heading });
  flow.skip(2);
  flow.rule();
  flow.skip(5);
}

export function setSection(flow: Flow, styles: Styles, { heading, lines }: Section): void {
  if (lines.length > 0) setHeading(flow, styles, heading);
  for (const { label, value, depth = 0 } of lines) {
    const x = Math.min(depth, DEEPEST) * INDENT;
    if (value === undefined) {
      flow.skip(3);
      flow.keep(35);
      flow.row({ text: label, style: styles.strong, x });
    } else {
      flow.row(
        { text: label, style: styles.label, x, width: LABELS - x - INDENT },
        { text: value, style: styles.text, x: LABELS },
      );
    }
    flow.skip(1.5);
  }
}
