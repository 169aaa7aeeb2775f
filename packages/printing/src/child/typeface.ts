import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { type Color, type EmbeddedFont, type PDF, type PDFPage, rgb } from "@libpdf/core";

// PDF's own fonts have Western European letters alone, and would not print Đorđević or Şahin.
const fontFile = (cut: string) =>
  readFileSync(
    createRequire(import.meta.url).resolve(
      `@expo-google-fonts/noto-sans/${cut}/NotoSans_${cut}.ttf`,
    ),
  );
const FILES = { regular: fontFile("400Regular"), bold: fontFile("600SemiBold") };

export const INK = rgb(0.12, 0.14, 0.15);
export const QUIET = rgb(0.37, 0.4, 0.43);
export const RULE = rgb(0.75, 0.76, 0.77);
export const ALERT = rgb(0.65, 0.15, 0.11);

/** One font in one size and colour. It is handed text, and interprets none of it. */
export class Style {
  readonly lineHeight: number;
  readonly #font: EmbeddedFont;
  readonly #size: number;
  readonly #color: Color;

  constructor(font: EmbeddedFont, size: number, color = INK) {
    this.lineHeight = size * 1.45;
    this.#font = font;
    this.#size = size;
    this.#color = color;
  }

  widthOf(line: string): number {
    return this.#font.widthOfTextAtSize(line, this.#size);
  }

  /** Breaks at spaces, and within a word that is wider than the line. */
  wrap(text: string, width: number): string[] {
    return text.split(/\r\n|[\r\n]/).flatMap((paragraph) => {
      const lines: string[] = [];
      let line = "";
      for (const word of printable(this.#font, paragraph).split(/(?<= )/)) {
        for (const piece of this.widthOf(word) > width ? word : [word]) {
          if (line && this.widthOf((line + piece).trimEnd()) > width) {
            lines.push(line.trimEnd());
            line = "";
          }
          line += piece;
        }
      }
      return [...lines, line.trimEnd()];
    });
  }

  /** One line, which ends in an ellipsis if the text goes on. */
  shorten(text: string, width: number): string {
    const [first = "", more] = this.wrap(text.replace(/\s+/g, " "), width - this.widthOf("…"));
    return more === undefined ? first : `${first}…`;
  }

  /** `line` comes from `wrap` or `shorten`, and `top` is its upper edge. */
  draw(page: PDFPage, line: string, x: number, top: number): void {
    const [font, size, color] = [this.#font, this.#size, this.#color];
    if (line) page.drawText(line, { x, y: top - size * 1.1, font, size, color });
  }
}

/** A character that the font lacks is written as its number, so that none is silently lost. */
export function printable(font: EmbeddedFont, text: string): string {
  const numbered = (character: string) =>
    `[U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}]`;
  return text
    .normalize("NFC")
    .replace(/[^\S\u00a0\r\n]/g, " ")
    .replace(/[^ -~\r\n]/gu, (character) =>
      font.canEncode(character) ? character : numbered(character),
    );
}

export const embedRegular = (pdf: PDF) => pdf.embedFont(FILES.regular);

export function stylesFor(pdf: PDF) {
  const [regular, bold] = [embedRegular(pdf), pdf.embedFont(FILES.bold)];
  return {
    title: new Style(bold, 18),
    heading: new Style(bold, 11),
    strong: new Style(bold, 9.5),
    warning: new Style(bold, 9.5, ALERT),
    text: new Style(regular, 9.5),
    label: new Style(regular, 9.5, QUIET),
    tiny: new Style(regular, 6.5, QUIET),
    small: new Style(regular, 8, QUIET),
  };
}

export type Styles = ReturnType<typeof stylesFor>;
