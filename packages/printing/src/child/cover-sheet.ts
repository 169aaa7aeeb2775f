import type { PDF } from "@libpdf/core";
import { Flow, type Place, WIDTH } from "./flow.js";
import type { Manuscript, Section } from "./protocol.js";
import type { Styles } from "./typeface.js";

const LABELS = 165;
const INDENT = 10;
const DEEPEST = 6;

/** Gives its pages, and for each chapter the place where its page number is still to be written. */
export function setCoverSheet(pdf: PDF, styles: Styles, manuscript: Manuscript) {
  const { title, warnings, before, chapters, after, words } = manuscript;
  const flow = new Flow(pdf);

  function heading(text: string): void {
    flow.skip(16);
    flow.keep(60);
    flow.row({ text, style: styles.heading });
    flow.skip(2);
    flow.rule();
    flow.skip(5);
  }

  function section({ heading: text, facts }: Section): void {
    if (facts.length > 0) heading(text);
    for (const { label, value, depth = 0 } of facts) {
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

  flow.row({ text: title, style: styles.title });
  for (const text of warnings) flow.row({ text, style: styles.warning });
  before.forEach(section);
  if (chapters.length > 0) heading(words.documents);
  const entries = chapters.map(({ title, details, parts }, index): Place => {
    const column = { x: 26, width: WIDTH - 100 };
    flow.keep(40);
    const place = flow.row(
      { text: `${index + 1}.`, style: styles.label },
      { text: title, style: styles.text, ...column },
    );
    if (details) flow.row({ text: details, style: styles.small, ...column });
    if (parts.some(({ kind }) => kind === "notice")) {
      flow.row({ text: words.incomplete, style: styles.warning, ...column });
    }
    flow.skip(4);
    return place;
  });
  after.forEach(section);
  return { pages: flow.pages, entries };
}
