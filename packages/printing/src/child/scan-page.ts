import { ops, type PDF, type PDFPage } from "@libpdf/core";
import { PAPER } from "./flow.js";
import type { Scan } from "./protocol.js";

/** A scan leaves this much free at the edges, and at the foot for the person. */
const EDGE = 14;
export const FOOT = 42;

/** The image is in the print already, and the page gets it under this entry when it is copied there. */
export const resourcesOf = ({ object }: Scan) => `/XObject<</Scan ${object} 0 R>>`;

/** On A4, in its true size if that is known and fits. */
export function setScan(pdf: PDF, { width, height, dotsPerInch }: Scan): PDFPage {
  const paper = width > height ? { width: PAPER.height, height: PAPER.width } : PAPER;
  const page = pdf.addPage(paper);
  const scale = Math.min(
    (paper.width - 2 * EDGE) / width,
    (paper.height - EDGE - FOOT) / height,
    dotsPerInch ? 72 / dotsPerInch : Number.POSITIVE_INFINITY,
  );
  const [wide, high] = [width * scale, height * scale];
  page.drawOperators([
    ops.pushGraphicsState(),
    ops.concatMatrix(wide, 0, 0, high, (paper.width - wide) / 2, paper.height - EDGE - high),
    ops.paintXObject("Scan"),
    ops.popGraphicsState(),
  ]);
  return page;
}
