// PDFs of one page, written object by object, so that they can be as odd as those of the field.

export const stream = (content, entries = "") =>
  `<<${entries}/Length ${content.length}>>\nstream\n${content}\nendstream`;

export const unicode = (text) => `<feff${Buffer.from(text, "utf16le").swap16().toString("hex")}>`;

export const writing = (text, x = 22, y = 49) => `BT/Helv 24 Tf ${x} ${y} Td(${text})Tj ET `;

/** An appearance for an annotation in `BOX`. */
export const look = (text, entries = "") =>
  stream(
    writing(text, 2, 9),
    `/Subtype/Form/BBox[0 0 260 34]/Resources<</Font<</Helv 5 0 R>>>>${entries}`,
  );

export const BOX = "/F 4/Rect[20 40 280 74]";

/** `objects` are numbered from 6, and the first is the page's annotation if `annotated`. */
export function pdfWith({ catalog = "", page = "", resources = "", content = "", objects = [] }) {
  const hasAnnotation = objects[0]?.includes("/Rect");
  const all = [
    `<</Type/Catalog/Pages 2 0 R${catalog}>>`,
    "<</Type/Pages/Kids[3 0 R]/Count 1/MediaBox[0 0 300 150]>>",
    `<</Type/Page/Parent 2 0 R/Resources<</Font<</Helv 5 0 R>>${resources}>>${page}
      ${content === null ? "" : "/Contents 4 0 R"}${hasAnnotation ? "/Annots[6 0 R]" : ""}>>`,
    stream(writing("Arbeitsunf\xe4hig:", 22, 105) + (content ?? "")),
    "<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>",
    ...objects,
  ];
  let text = "%PDF-1.7\n";
  const places = all.map((object, index) => {
    const place = `${String(text.length).padStart(10, "0")} 00000 n \n`;
    text += `${index + 1} 0 obj\n${object}\nendobj\n`;
    return place;
  });
  const table = `xref\n0 ${all.length + 1}\n0000000000 65535 f \n${places.join("")}`;
  const trailer = `trailer\n<</Size ${all.length + 1}/Root 1 0 R>>\nstartxref\n${text.length}\n%%EOF\n`;
  return Buffer.from(text + table + trailer, "latin1");
}

export const form = (entries = "") =>
  `/AcroForm<</Fields[6 0 R]/DA(/Helv 24 Tf 0 g)/DR<</Font<</Helv 5 0 R>>>>${entries}>>`;

export const STALE = "/NeedAppearances true";

export const field = (value, entries = "") =>
  `<</Type/Annot/Subtype/Widget${BOX}/FT/Tx/T(Grad)/DA(/Helv 24 Tf 0 g)/V${unicode(value)}${entries}>>`;

export const mark = (subtype, entries) => `<</Type/Annot/Subtype/${subtype}${BOX}${entries}>>`;

export const plain = (text) => pdfWith({ content: writing(text) });

export function portfolio(files) {
  const entries = Object.entries(files);
  const names = entries.map(([name], at) => `(${name})<</F(${name})/EF<</F ${6 + at} 0 R>>>>`);
  return pdfWith({
    catalog: `/Collection<<>>/Names<</EmbeddedFiles<</Names[${names.join("")}]>>>>`,
    objects: entries.map(([, bytes]) => stream(bytes.toString("latin1"), "/Type/EmbeddedFile")),
  });
}

export const xfa = (data) =>
  stream(`<xdp:xdp xmlns:xdp="http://ns.adobe.com/xdp/"><xfa:datasets xmlns:xfa="urn:xfa">
    <xfa:data><zeugnis>${data}</zeugnis></xfa:data></xfa:datasets></xdp:xdp>`);
