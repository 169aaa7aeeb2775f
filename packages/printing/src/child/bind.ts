import { PDF, type PDFPage, PdfArray, PdfDict, PdfName, PdfNumber, PdfString } from "@libpdf/core";
import { setCoverSheet } from "./cover-sheet.js";
import { Flow, MARGIN, WIDTH } from "./flow.js";
import type { Chapter, Manuscript, Notice } from "./protocol.js";
import { FOOT, setScan } from "./scan-page.js";
import { type Styles, stylesFor } from "./typeface.js";

/** One PDF of the cover sheet and all chapters. A partner's own pages are not written on. */
export async function bind(manuscript: Manuscript): Promise<Uint8Array> {
  const { language, title, chapters, words } = manuscript;
  const pdf = PDF.create();
  pdf.setMetadata({ title, language, author: "", creator: "Weibel", producer: "Weibel" });
  const styles = stylesFor(pdf);
  const cover = setCoverSheet(pdf, styles, manuscript);
  const ours = [...cover.pages];
  const bookmarks = [{ title, page: 0 }];

  for (const [index, chapter] of chapters.entries()) {
    const first = pdf.getPageCount();
    bookmarks.push({ title: `${index + 1}. ${chapter.title}`, page: first });
    const entry = cover.entries[index];
    const text = `${words.page} ${first + 1}`;
    if (entry)
      styles.text.draw(entry.page, text, MARGIN + WIDTH - styles.text.widthOf(text), entry.top);
    for (const part of chapter.parts) {
      if (part.kind === "scan" || part.kind === "fax") ours.push(setScan(pdf, part));
      else if (part.kind === "notice") ours.push(...setNotice(pdf, styles, chapter, part));
      else await pdf.copyPagesFrom(await PDF.load(part.bytes), [...Array(part.count).keys()]);
    }
  }
  for (const page of ours) setFoot(page, styles, manuscript, pdf.getPageCount());
  addBookmarks(pdf, bookmarks);
  return pdf.save({ subsetFonts: true });
}

function setNotice(pdf: PDF, styles: Styles, { title }: Chapter, notice: Notice): PDFPage[] {
  const flow = new Flow(pdf);
  flow.row({ text: title, style: styles.title });
  flow.skip(6);
  flow.rule();
  flow.skip(14);
  flow.row({ text: notice.heading, style: styles.warning });
  for (const text of notice.lines) {
    flow.skip(4);
    flow.row({ text, style: styles.text });
  }
  return flow.pages;
}

function setFoot(page: PDFPage, { small }: Styles, { person, words }: Manuscript, total: number) {
  const number = words.pageOf.replace("{page}", `${page.index + 1}`).replace("{pages}", `${total}`);
  const right = page.width - MARGIN - small.widthOf(number);
  small.draw(page, small.shorten(person, right - MARGIN - 16), MARGIN, FOOT - 6);
  small.draw(page, number, right, FOOT - 6);
}

/** The list at the side of a PDF viewer (ISO 32000-1, 12.3.3). */
function addBookmarks(pdf: PDF, bookmarks: { title: string; page: number }[]): void {
  const outline = PdfDict.of({ Count: PdfNumber.of(bookmarks.length) });
  const parent = pdf.register(outline);
  const items = bookmarks.flatMap(({ title, page }) => {
    const target = pdf.getPage(page)?.ref;
    if (!target) return [];
    const destination = PdfArray.of(target, PdfName.of("Fit"));
    const item = PdfDict.of({
      Title: PdfString.fromString(title),
      Parent: parent,
      Dest: destination,
    });
    return { item, ref: pdf.register(item) };
  });
  for (const [index, { item, ref }] of items.entries()) {
    const [previous, next] = [items[index - 1], items[index + 1]];
    if (previous) item.set("Prev", previous.ref);
    else outline.set("First", ref);
    if (next) item.set("Next", next.ref);
    else outline.set("Last", ref);
  }
  pdf.getCatalog().set("Outlines", parent);
}
