// PDFium opens a partner's PDF, decrypts and repairs it. A plain page is then copied as it is. One
// with annotations has them drawn in, and that copy is rendered beside the original: if the two differ,
// or the page has layers, it is printed as the image that a viewer shows.
import { PDF, PdfRef } from "@libpdf/core";
import { type Annotation, Annotations, WESTERN } from "./annotations.js";
import { writeImage } from "./image.js";
import { hasLayers } from "./layers.js";
import { numeral, type ObjectWriter } from "./object-writer.js";
import { PdfObjects } from "./pdf-objects.js";
import { PdfiumDocument, type PdfiumPage } from "./pdfium.js";
import { type Note, type Omitted, omitted, type Page, type Part } from "./protocol.js";
import { LONGEST_SIDE, type Raster } from "./raster.js";
import { entriesOfXfa } from "./xfa.js";

export interface EmbeddedFile {
  kind: "file";
  name: string;
  bytes: Buffer | undefined;
}

/** Pixels for each point: 200 dpi to print, and enough to tell two digits apart to compare. */
const [FINE, COARSE] = [200 / 72, 90 / 72];
/** Smoothed edges may differ by this much of 255. */
const TOLERANCE = 48;

/** Whether it holds what a browser's viewer does not show. */
export function holdsMoreThanPages(bytes: Buffer): boolean {
  const opened = PdfiumDocument.open(bytes);
  if (typeof opened === "string") return false;
  using source = opened;
  return source.isDynamicXfa || source.embeddedFiles.length > 0;
}

export async function* partsOfPdf(
  bytes: Buffer,
  writer: ObjectWriter,
): AsyncGenerator<Part | EmbeddedFile> {
  const opened = PdfiumDocument.open(bytes);
  if (typeof opened === "string") return yield omitted(opened);
  using source = opened;
  const objects = new PdfObjects(await PDF.load(source.save()));
  const annotations = new Annotations(objects);
  const pages = source.pageObjects.map((number) => {
    const dict = objects.dict(PdfRef.of(number));
    return dict && { dict, marks: annotations.on(dict) };
  });
  using changed = annotations.areChanged ? await reopened(objects.pdf) : undefined;
  const afterwards: (Note | Omitted)[] = [];

  for (const [index, page] of pages.entries()) {
    if (!page) {
      yield omitted("damaged");
      continue;
    }
    const isLayered = hasLayers(objects, page.dict);
    if (page.marks.length === 0 && !isLayered) {
      yield objects.copyPage(page.dict, writer);
      continue;
    }
    const drawn = await drawIn(changed ?? source, index, page.marks, isLayered, writer);
    yield drawn.page;
    afterwards.push(...drawn.remarks);
  }

  const marks = pages.flatMap((page) => page?.marks ?? []);
  const entries = entriesOfXfa(objects);
  const inFields = new Set(marks.map(({ text }) => text.trim()));
  yield* afterwards;
  yield* entries?.filter(({ text }) => !inFields.has(text)) ?? [];
  if (source.isDynamicXfa) yield omitted("form");
  if (!entries || pages.length === 0) yield omitted("damaged");
  for (const { name, read } of [
    ...marks.flatMap(({ file }) => file ?? []),
    ...source.embeddedFiles,
  ])
    yield { kind: "file", name, bytes: read() };
}

async function reopened(pdf: PDF): Promise<PdfiumDocument> {
  const document = PdfiumDocument.open(await pdf.save({ subsetFonts: true }));
  if (typeof document === "string") throw new RangeError("PDFium cannot open the changed file.");
  return document;
}

/** A page with its annotations, and what they say that it does not show. */
async function drawIn(
  document: PdfiumDocument,
  index: number,
  marks: Annotation[],
  isLayered: boolean,
  writer: ObjectWriter,
) {
  using seen = document.page(index);
  seen.hideAllBut(marks.map((mark) => mark.index));
  const undrawn = marks.filter((m) => m.needsDrawing && !seen.drawAnew(m.index, m.isField));
  for (const mark of marks) if (mark.isField) seen.turnIntoStamp(mark.index);
  using flat = document.flattened(index);
  using copy = flat.page(0);
  const isFaithful = !isLayered && isAlike(render(seen, COARSE, true), render(copy, COARSE, false));
  const page = isFaithful ? await copyOf(flat, writer) : await imageOf(seen, writer);

  // A field may be too small for its value, or show an earlier one.
  const inBoxes = copy.textsIn(marks.map(({ box }) => box));
  const bare = (text = "") => text.normalize("NFKC").replace(/\s/g, "");
  const notes = marks
    .filter(({ isField, text }, at) => !(isField ? bare(inBoxes[at]) : "").includes(bare(text)))
    .map(({ label, text }): Note => ({ kind: "note", page: index + 1, label, text }));
  const lacksMark = undrawn.some(({ file }) => !file);
  const lacksLetter = !isFaithful && !WESTERN.test(copy.borrowedCharacters.replace(/\P{L}/gu, ""));
  return { page, remarks: lacksMark || lacksLetter ? [...notes, omitted("mark")] : notes };
}

function render(page: PdfiumPage, dots: number, withAnnotations: boolean): Raster {
  const longest = Math.max(page.width, page.height);
  return page.render(Math.min(dots, LONGEST_SIDE / longest), withAnnotations);
}

function isAlike(one: Raster, other: Raster): boolean {
  if (one.width !== other.width || one.height !== other.height) return false;
  return one.samples.every((value, at) => Math.abs(value - (other.samples[at] ?? 0)) <= TOLERANCE);
}

async function copyOf(flat: PdfiumDocument, writer: ObjectWriter): Promise<Page> {
  const objects = new PdfObjects(await PDF.load(flat.save()));
  const page = objects.pdf.getPage(0);
  if (!page) throw new RangeError("The copy has no page.");
  return objects.copyPage(page.dict, writer);
}

async function imageOf(page: PdfiumPage, writer: ObjectWriter): Promise<Page> {
  const image = await writeImage(render(page, FINE, true), writer);
  const [width, height] = [numeral(page.width), numeral(page.height)];
  const content = writer.add("", Buffer.from(`${width} 0 0 ${height} 0 0 cm /Image Do`));
  const resources = `/Resources<</XObject<</Image ${image} 0 R>>>>`;
  return writer.page(`/MediaBox[0 0 ${width} ${height}]${resources}/Contents ${content} 0 R`);
}
