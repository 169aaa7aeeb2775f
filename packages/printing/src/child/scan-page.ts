import {
  type PDF,
  PDFImage,
  type PDFPage,
  PdfBool,
  PdfDict,
  PdfName,
  PdfNumber,
} from "@libpdf/core";
import { PAPER } from "./flow.js";
import type { Fax, Scan } from "./protocol.js";

/** A scan leaves this much free at the edges, and at the foot for the person. */
const EDGE = 14;
export const FOOT = 42;

const number = PdfNumber.of;

/** On A4, in its true size if that is known and fits. */
export function setScan(pdf: PDF, scan: Scan | Fax): PDFPage {
  const { width, height, dotsPerInch, bytes } = scan;
  const paper = width > height ? { width: PAPER.height, height: PAPER.width } : PAPER;
  const page = pdf.addPage(paper);
  const image = pdf.createStream(
    {
      Type: PdfName.XObject,
      Subtype: PdfName.of("Image"),
      Width: number(width),
      Height: number(height),
      ...(scan.kind === "fax" ? faxCoding(scan) : pngCoding(scan)),
    },
    bytes,
  );
  const scale = Math.min(
    (paper.width - 2 * EDGE) / width,
    (paper.height - EDGE - FOOT) / height,
    dotsPerInch ? 72 / dotsPerInch : Number.POSITIVE_INFINITY,
  );
  page.drawImage(new PDFImage(image, width, height), {
    x: (paper.width - width * scale) / 2,
    y: paper.height - EDGE - height * scale,
    width: width * scale,
    height: height * scale,
  });
  return page;
}

/** ISO 32000-1, 7.4.4.4. */
function pngCoding({ width, bits, colours }: Scan) {
  return {
    BitsPerComponent: number(bits),
    ColorSpace: PdfName.of(colours === 1 ? "DeviceGray" : "DeviceRGB"),
    Filter: PdfName.FlateDecode,
    DecodeParms: PdfDict.of({
      Predictor: number(15),
      Colors: number(colours),
      BitsPerComponent: number(bits),
      Columns: number(width),
    }),
  };
}

/** ISO 32000-1, 7.4.6. A negative K means group 4. */
function faxCoding({ width, height, isInverted }: Fax) {
  return {
    BitsPerComponent: number(1),
    ColorSpace: PdfName.of("DeviceGray"),
    Filter: PdfName.of("CCITTFaxDecode"),
    DecodeParms: PdfDict.of({
      K: number(-1),
      Columns: number(width),
      Rows: number(height),
      BlackIs1: PdfBool.of(isInverted),
    }),
  };
}
