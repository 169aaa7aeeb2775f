import { PDF, type PDFPage } from "@libpdf/core";
import { setCoverSheet, setSection } from "./cover-sheet.js";
import { Flow, MARGIN, WIDTH } from "./flow.js";
import { type ObjectWriter, textString } from "./object-writer.js";
import { PdfObjects } from "./pdf-objects.js";
import { CATALOG, INFO, type Manuscript, type Notes, type Notice, PAGE_TREE } from "./protocol.js";
import { FOOT, resourcesOf, setScan } from "./scan-page.js";
import { type Styles, stylesFor } from "./typeface.js";

/** A page that we set here, or the number of a partner's page, which is not written on. */
type Leaf = { page: PDFPage; resources?: string } | number;

/** Sets our own pages, and ends the print with the order of all pages and their bookmarks. */
export async function bind(manuscript: Manuscript, writer: ObjectWriter): Promise<void> {
  const { language, title, chapters, words } = manuscript;
  const pdf = PDF.create();
  const styles = stylesFor(pdf);
  const cover = setCoverSheet(pdf, styles, manuscript);
  const leaves: Leaf[] = cover.pages.map((page) => ({ page }));
  const bookmarks = [{ title, leaf: 0 }];

  for (const [index, chapter] of chapters.entries()) {
    const entry = cover.entries[index];
    if (!entry || chapter.sheets.length === 0) continue;
    bookmarks.push({ title: `${index + 1}. ${chapter.title}`, leaf: leaves.length });
    const text = `${words.page} ${leaves.length + 1}`;
    styles.text.draw(entry.page, text, MARGIN + WIDTH - styles.text.widthOf(text), entry.top);
    for (const sheet of chapter.sheets) {
      if (sheet.kind === "page") leaves.push(sheet.object);
      else if (sheet.kind === "scan")
        leaves.push({ page: setScan(pdf, sheet), resources: resourcesOf(sheet) });
      else leaves.push(...setRemark(pdf, styles, chapter.title, sheet).map((page) => ({ page })));
    }
  }
  const setFoot = footOf(styles, manuscript, leaves.length);
  for (const [index, leaf] of leaves.entries())
    if (typeof leaf !== "number") setFoot(leaf.page, index);

  // The fonts are cut down to the letters in use when the document is saved.
  const ours = new PdfObjects(await PDF.load(await pdf.save({ subsetFonts: true })));
  const saved = ours.pdf.getPages();
  const pages = leaves.map((leaf) => {
    if (typeof leaf === "number") return `${leaf} 0 R`;
    const { dict } = saved[leaf.page.index] ?? leaf.page;
    return `${ours.copyPage(dict, writer, leaf.resources).object} 0 R`;
  });
  const outline = writeOutline(bookmarks, pages, writer);
  writer.put(PAGE_TREE, `<</Type/Pages/Count ${pages.length}/Kids[${pages.join("\n")}]>>`);
  writer.put(INFO, `<</Title${textString(title)}/Creator(Weibel)/Producer(Weibel)>>`);
  writer.put(
    CATALOG,
    `<</Type/Catalog/Pages ${PAGE_TREE} 0 R/Outlines ${outline} 0 R/Lang${textString(language)}>>`,
  );
}

function setRemark(pdf: PDF, styles: Styles, title: string, sheet: Notice | Notes): PDFPage[] {
  const flow = new Flow(pdf);
  flow.row({ text: title, style: styles.title });
  if (sheet.kind === "notes") {
    setSection(flow, styles, sheet);
    return flow.pages;
  }
  flow.skip(6);
  flow.rule();
  flow.skip(14);
  flow.row({ text: sheet.heading, style: styles.warning });
  for (const text of sheet.lines) {
    flow.skip(4);
    flow.row({ text, style: styles.text });
  }
  return flow.pages;
}

function footOf({ small }: Styles, { person, words }: Manuscript, total: number) {
  const numberOf = (page: number) =>
    words.pageOf.replace("{page}", `${page}`).replace("{pages}", `${total}`);
  const name = small.shorten(person, WIDTH - small.widthOf(numberOf(total)) - 16);
  return (page: PDFPage, index: number) => {
    const number = numberOf(index + 1);
    small.draw(page, name, MARGIN, FOOT - 6);
    small.draw(page, number, page.width - MARGIN - small.widthOf(number), FOOT - 6);
  };
}

/** The list at the side of a PDF viewer (ISO 32000-1, 12.3.3). */
function writeOutline(
  bookmarks: { title: string; leaf: number }[],
  pages: string[],
  writer: ObjectWriter,
): number {
  const outline = writer.reserve();
  const items = bookmarks.map((bookmark) => ({ ...bookmark, number: writer.reserve() }));
  const link = (key: string, item?: { number: number }) =>
    item ? `/${key} ${item.number} 0 R` : "";
  for (const [index, { title, leaf, number }] of items.entries()) {
    const links = link("Prev", items[index - 1]) + link("Next", items[index + 1]);
    const target = `/Dest[${pages[leaf]}/Fit]`;
    writer.put(number, `<</Title${textString(title)}/Parent ${outline} 0 R${target}${links}>>`);
  }
  const ends = link("First", items[0]) + link("Last", items.at(-1));
  return writer.put(outline, `<</Count ${items.length}${ends}>>`);
}
