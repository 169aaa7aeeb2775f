// Fields, notes, stamps and marks lie on a page as annotations (ISO 32000-1, 12.5). Each should bring
// its appearance. Where one does not, or the form says that its own are stale, PDFium draws it anew.
import { type EmbeddedFont, PdfDict, PdfName, PdfNumber, PdfStream, PdfString } from "@libpdf/core";
import { isSwitchedOff } from "./layers.js";
import type { PdfObjects } from "./pdf-objects.js";
import type { Box } from "./pdfium.js";
import { embedRegular, printable } from "./typeface.js";

export interface Annotation {
  /** Its place in the page's list. */
  index: number;
  box: Box;
  /** A field, or free text. Its `text` is meant to be read within its box. */
  isField: boolean;
  needsDrawing: boolean;
  /** Its author, or the field's name. */
  label: string;
  text: string;
  file?: { name: string; read(): Buffer | undefined };
}

const [HIDDEN, NO_VIEW] = [1 << 1, 1 << 5];
const [MULTILINE, PASSWORD, PUSH_BUTTON] = [1 << 12, 1 << 13, 1 << 16];
const CENTRED = PdfNumber.of(1);
/** What the fonts that every viewer has can write. */
export const WESTERN = /^[\s -~\xa0-\xff€‚„…†‡‰Š‹ŒŽ‘’“”•–—™š›œžŸ]*$/;

/** Reads the annotations of a PDF's pages, and changes those that are to be drawn anew. */
export class Annotations {
  readonly #objects: PdfObjects;
  readonly #form: PdfDict;
  readonly #areStale: boolean;
  readonly #fonts = new PdfDict();
  #ownFont: EmbeddedFont | undefined;

  constructor(objects: PdfObjects) {
    this.#objects = objects;
    this.#form = objects.dict(objects.pdf.getCatalog(), "AcroForm") ?? new PdfDict();
    this.#areStale = objects.isTrue(this.#form, "NeedAppearances");
  }

  get areChanged(): boolean {
    return this.#fonts.size > 0;
  }

  /** Those that a viewer shows, but for links. */
  on(page: PdfDict): Annotation[] {
    const objects = this.#objects;
    const listed = page.getArray("Annots", objects.resolve)?.toArray() ?? [];
    return listed.flatMap((item, index) => {
      const dict = objects.dict(item);
      const subtype = objects.text(dict, "Subtype");
      const isUnseen = (objects.number(dict, "F") & (HIDDEN | NO_VIEW)) !== 0;
      if (!dict || isUnseen || subtype === "Link" || subtype === "Popup") return [];
      if (isSwitchedOff(objects, dict)) return [];
      const [x1 = 0, y1 = 0, x2 = 0, y2 = 0] = objects
        .items(dict, "Rect")
        .map((n) => objects.number(n));
      const box: Box = [Math.min(x1, x2), Math.min(y1, y2), Math.max(x1, x2), Math.max(y1, y2)];
      const hasArea = x1 !== x2 && y1 !== y2;
      const read = subtype === "Widget" ? this.#field(dict) : this.#markup(dict, subtype);
      return { ...read, index, box, needsDrawing: read.needsDrawing && hasArea };
    });
  }

  #field(widget: PdfDict) {
    const objects = this.#objects;
    const get = (key: string) => objects.inherited(widget, key);
    const [type, flags] = [objects.text(get("FT")), objects.number(get("Ff"))];
    const label = objects.text(get("TU")) || objects.text(get("T"));
    const look = objects.dict(widget, "AP", "N");
    if (type !== "Tx" && type !== "Ch") {
      const isBox = type === "Btn" && (flags & PUSH_BUTTON) === 0;
      const state = objects.text(widget, "AS") || (widget.has("T") ? objects.text(get("V")) : "");
      const isTicked = isBox && state !== "" && state !== "Off";
      const hasLook = look instanceof PdfStream || objects.dict(look, state) !== undefined;
      const needsDrawing = isTicked ? !hasLook : isBox && !look;
      if (needsDrawing) this.#asText(widget, isTicked ? "X" : "", 0, "").set("Q", CENTRED);
      return { isField: true, needsDrawing, label, text: "" };
    }
    // A list's option is a value, or a pair of the value and what is shown for it.
    const options = objects
      .items(get("Opt"))
      .map((option) => objects.items(option).map((each) => objects.text(each)));
    const chosen = objects.items(get("V")).map((value) => objects.text(value));
    const shown = chosen.map((value) => options.find(([known]) => known === value)?.[1] ?? value);
    const text = flags & PASSWORD ? "" : shown.join(", ");
    const needsDrawing = this.#areStale || !look;
    if (needsDrawing) {
      const style = objects.text(get("DA") ?? this.#form.get("DA"));
      this.#asText(widget, text, type === "Tx" ? flags : 0, style);
    }
    return { isField: true, needsDrawing, label, text };
  }

  #markup(dict: PdfDict, subtype: string) {
    const objects = this.#objects;
    const rich = objects
      .text(dict, "RC")
      .replace(/<[^>]*>/g, " ")
      .replace(/\s+/g, " ")
      .trim();
    const text = objects.text(dict, "Contents") || rich;
    const label = objects.text(dict, "T");
    const needsDrawing = !objects.dict(dict, "AP", "N");
    const isField = subtype === "FreeText";
    if (isField && needsDrawing) this.#asText(dict, text, MULTILINE, objects.text(dict, "DA"));
    const stream = objects.dict(dict, "FS", "EF", "F");
    const file = stream instanceof PdfStream && {
      name: objects.text(dict, "FS", "UF") || objects.text(dict, "FS", "F"),
      read: () => Buffer.from(stream.getDecodedData()),
    };
    return { isField, needsDrawing, label, text, ...(file && { file }) };
  }

  /** Makes it a text field in a font that has every letter, since PDFium drops those that it lacks. */
  #asText(dict: PdfDict, given: string, flags: number, style: string): PdfDict {
    const { pdf } = this.#objects;
    let [text, font] = [given.normalize("NFC"), "WeibelWestern"];
    if (!this.areChanged) this.#addFonts();
    if (!WESTERN.test(text)) {
      this.#ownFont ??= embedRegular(pdf);
      [text, font] = [printable(this.#ownFont, text), "WeibelOwn"];
      // That marks its letters as used, so that they are embedded.
      this.#ownFont.encodeText(text.replace(/[\r\n]/g, " "));
      this.#fonts.set(font, this.#ownFont.ref);
    }
    const size = /([\d.]+)\s+Tf/.exec(style)?.[1] ?? "0";
    const colour = /(?:[\d.]+\s+){1,4}(?:g|rg|k)\b/.exec(style)?.[0] ?? "0 g";
    const entries = {
      Subtype: PdfName.of("Widget"),
      FT: PdfName.of("Tx"),
      Ff: PdfNumber.of(flags),
      V: PdfString.fromString(text),
      DA: PdfString.fromString(`/${font} ${size} Tf ${colour}`),
    };
    for (const [key, value] of Object.entries(entries)) dict.set(key, value);
    for (const key of ["AP", "AS"]) dict.delete(key);
    return dict;
  }

  #addFonts(): void {
    const { pdf } = this.#objects;
    const names = {
      Type: "Font",
      Subtype: "Type1",
      BaseFont: "Helvetica",
      Encoding: "WinAnsiEncoding",
    };
    const entries = Object.entries(names).map(([key, name]): [string, PdfName] => [
      key,
      PdfName.of(name),
    ]);
    this.#fonts.set("WeibelWestern", pdf.createDict(entries));
    this.#form.set("DR", PdfDict.of({ Font: this.#fonts }));
    this.#form.delete("NeedAppearances");
    pdf.getCatalog().set("AcroForm", this.#form);
  }
}
