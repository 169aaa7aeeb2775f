import { PdfStream } from "@libpdf/core";
import { readXml, UnreadableError, type XmlElement } from "@weibel/codec";
import type { PdfObjects } from "./pdf-objects.js";
import type { Note } from "./protocol.js";

const DATASETS = /<((?:\w+:)?datasets)[\s>].*<\/\1\s*>/s;
/** An image, in base64. */
const BINARY = /^[A-Za-z0-9+/=\r\n]{1000,}$/;

/** What was entered into an XFA form (ISO 32000-1, 12.7.8). Nothing if that cannot be read. */
export function entriesOfXfa(objects: PdfObjects): Note[] | undefined {
  const packets = objects
    .items(objects.pdf.getCatalog(), "AcroForm", "XFA")
    .flatMap((packet) => (packet instanceof PdfStream ? [packet.getDecodedData()] : []));
  const [xml] = DATASETS.exec(Buffer.concat(packets).toString()) ?? [];
  if (xml === undefined) return [];
  try {
    const { root } = readXml(Buffer.from(xml.replace(/<\/?span\b[^>]*>/g, "")));
    return root.children
      .filter(({ name }) => name === "data")
      .flatMap((data) => data.children.flatMap((form) => entriesIn(form, [])));
  } catch (error) {
    if (error instanceof UnreadableError) return undefined;
    throw error;
  }
}

function entriesIn({ name, text, children }: XmlElement, path: string[]): Note[] {
  if (children.length > 0) return children.flatMap((child) => entriesIn(child, [...path, name]));
  const label = [...path.slice(1), name].join(" › ");
  return text.trim()
    ? [{ kind: "note", label, text: BINARY.test(text) ? "[…]" : text.trim() }]
    : [];
}
