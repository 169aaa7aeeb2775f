import type { PDF, PDFPage } from "@libpdf/core";
import { RULE, type Style } from "./typeface.js";

/** A4, in points. */
export const PAPER = { width: 595.28, height: 841.89 };
export const MARGIN = 56;
export const WIDTH = PAPER.width - 2 * MARGIN;

/** Text in a column, which begins `x` points from the left margin. */
export interface Cell {
  text: string;
  style: Style;
  x?: number;
  width?: number;
}

/** Where a row begins. */
export interface Place {
  page: PDFPage;
  top: number;
}

/** Sets rows of text one below the other, and begins a new page when one is full. */
export class Flow {
  readonly pages: PDFPage[] = [];
  readonly #pdf: PDF;
  #place: Place;

  constructor(pdf: PDF) {
    this.#pdf = pdf;
    this.#place = this.#newPage();
  }

  skip(points: number): void {
    this.#place = { ...this.#place, top: this.#place.top - points };
  }

  /** Moves to a new page unless this much room is left. */
  keep(points: number): Place {
    if (this.#place.top - points < MARGIN) this.#place = this.#newPage();
    return this.#place;
  }

  rule(): void {
    const { page, top: y } = this.#place;
    const ends = { start: { x: MARGIN, y }, end: { x: MARGIN + WIDTH, y } };
    page.drawLine({ ...ends, color: RULE, thickness: 0.5 });
  }

  row(...cells: Cell[]): Place {
    const height = Math.max(...cells.map(({ style }) => style.lineHeight));
    const columns = cells.map(({ text, style, x = 0, width = WIDTH - x }) => ({
      ...{ style, x },
      lines: style.wrap(text, width),
    }));
    const start = this.keep(height);
    for (let index = 0; columns.some(({ lines }) => index < lines.length); index++) {
      const { page, top } = this.keep(height);
      for (const { style, x, lines } of columns)
        style.draw(page, lines[index] ?? "", MARGIN + x, top);
      this.skip(height);
    }
    return start;
  }

  #newPage(): Place {
    const page = this.#pdf.addPage(PAPER);
    this.pages.push(page);
    return { page, top: PAPER.height - MARGIN };
  }
}
