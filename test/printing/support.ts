import { PDF } from "@libpdf/core";
import { entriesOf, pairOf, sample, samplePdf } from "../support/samples.js";

/** A dossier whose documents have these files, by their names. A file that is `null` is not packed. */
export function dossier(documents, { person = {}, header = {} } = {}) {
  const message = sample("2021-000102", header);
  const [leading] = message.header.attachment;
  const pathOf = (name) => `attachments_00001/${name}`;
  Object.assign(message.content.insuredPerson, person);
  message.header.attachment = documents.map(({ files, ...document }, index) => ({
    ...leading,
    leadingDocument: index === 0,
    sortOrder: String(index + 1),
    documentFormat: Object.keys(files)[0].endsWith(".tif") ? "image/tiff" : "application/pdf",
    // Backwards, so that only `internalSortOrder` gives the order.
    file: Object.keys(files)
      .map((name, part) => ({ pathFileName: pathOf(name), internalSortOrder: String(part + 1) }))
      .reverse(),
    ...document,
  }));
  const files = documents
    .flatMap(({ files }) => Object.entries(files))
    .flatMap(([name, content]) => (content ? { path: pathOf(name), content } : []));
  return { message, entries: [entriesOf([message])[0], ...files] };
}

/** Gives the ledger's id. */
export async function receive(site, { message, entries }) {
  await site.drop(await pairOf([message], entries));
  await site.idle();
  const [{ id }] = await site.sql("select max(id) as id from message");
  return id;
}

export const letter = { title: "Begleitbrief", files: { "brief.pdf": samplePdf("Guten Tag") } };

/** A PDF with one page for each text. `change` may do more to it. */
export async function pdfOf(texts, change?) {
  const pdf = PDF.create();
  for (const text of texts) pdf.addPage({ size: "a4" }).drawText(text, { x: 72, y: 700 });
  change?.(pdf);
  return Buffer.from(await pdf.save());
}

/** The text of each page, with any run of white space as one space. */
export async function textsOf(bytes) {
  const pdf = await PDF.load(bytes, { lenient: false });
  return pdf.extractText().map(({ text }) => text.replace(/\s+/g, " ").trim());
}

/** The text of the cover sheet, however long it is, and then that of each further page. */
export async function coverAndPages(bytes) {
  const texts = await textsOf(bytes);
  const first = Number(/ 1\. ?.+?Page (\d+)/.exec(texts[0])[1]);
  return [texts.slice(0, first - 1).join(" "), ...texts.slice(first - 1)];
}
