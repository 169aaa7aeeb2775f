import { describe, expect, test } from "vitest";
import { clientOf } from "../api/client.js";
import { office, participants } from "../support/office.js";
import {
  field,
  form,
  look,
  mark,
  pdfWith,
  plain,
  portfolio,
  STALE,
  stream,
  unicode,
  writing,
  xfa,
} from "./odd-pdfs.js";
import { oddTiffs, SIZE } from "./odd-tiffs.js";
import {
  cropped,
  lacksJudges,
  pictureOfTiff,
  picturesOfPdf,
  popplerTexts,
  strayPixels,
  through,
} from "./pictures.js";
import { scan } from "./scans.js";
import { dossier, receive } from "./support.js";

/** Each file is a document. Gives the print, and the number of its first page behind the cover sheet. */
async function printed(files, extension) {
  const site = await office({ participants: [participants.fund] });
  const documents = Object.entries(files).map(([title, bytes], at) => ({
    title,
    files: { [`${at}.${extension}`]: bytes },
  }));
  const id = await receive(site, dossier(documents));
  const { bytes, headers } = await (await clientOf(site)).get(`/messages/${id}/pdf?lang=en`);
  await through(bytes, "qpdf", "--check", "in");
  const texts = await popplerTexts(bytes);
  const first = /Documents 1\. .+? Page (\d+)/.exec(texts[0])[1];
  const omissions = Number(headers.get("weibel-omissions"));
  return { bytes, first, omissions, texts: texts.slice(first - 1) };
}

const qpdf = async (bytes, options) =>
  (await through(bytes, "qpdf", "--allow-weak-crypto", ...options, "in", "out")).files[0];

/** An update that adds nothing, behind a file that is laid out for the web (ISO 32000-1, 7.5.6). */
function savedAgain(bytes) {
  const text = bytes.toString("latin1");
  const [size, root, previous] = [
    /\/Size (\d+)/,
    /\/Root (\d+)/,
    /startxref\s+(\d+)\s+%%EOF\s*$/,
  ].map((pattern) => Number(pattern.exec(text)[1]));
  const entry = String.fromCharCode(1, bytes.length >> 8, bytes.length & 255, 0);
  const table = stream(
    entry,
    `/Type/XRef/Size ${size + 1}/Root ${root} 0 R/Prev ${previous}/Index[${size} 1]/W[1 2 1]`,
  );
  return Buffer.from(
    `${text}${size} 0 obj\n${table}\nendobj\nstartxref\n${bytes.length}\n%%EOF\n`,
    "latin1",
  );
}

describe.skipIf(lacksJudges)("a print, beside its original", () => {
  test("each PDF looks as Poppler shows it, and keeps its text unless it has layers", async () => {
    const withLook = (text, catalog) => ({
      catalog,
      objects: [field("70 Prozent", "/AP<</N 7 0 R>>"), look(text)],
    });
    const filled = pdfWith(withLook("70 Prozent", form()));
    const encrypted = await qpdf(filled, ["--encrypt", "", "owner", "40", "--"]);
    const layer = (number) => `/OCProperties<</OCGs[${number} 0 R]/D<</OFF[${number} 0 R]>>>>`;
    const DRAFT = "<</Type/OCG/Name(Entwurf)>>";
    const files = {
      plain: plain("70 Prozent"),
      turned: pdfWith({ ...withLook("70 Prozent", form()), page: "/Rotate 90" }),
      filled,
      "stale look": pdfWith(withLook("0 Prozent", form(STALE))),
      "no look": pdfWith({ catalog: form(STALE), objects: [field("70 Prozent")] }),
      "field of no form": pdfWith(withLook("70 Prozent", "")),
      "free text": pdfWith({
        objects: [mark("FreeText", "/Border[0 0 0]/DA(/Helv 24 Tf 0 g)/Contents(70 Prozent)")],
      }),
      highlight: pdfWith({
        content: writing("70 Prozent"),
        objects: [mark("Highlight", "/C[1 1 0]/QuadPoints[20 74 280 74 20 40 280 40]")],
      }),
      "only a stamp": pdfWith({
        content: null,
        objects: [mark("Stamp", "/AP<</N 7 0 R>>"), look("70 Prozent")],
      }),
      "encrypted, with its table lost": Buffer.from(
        encrypted.toString("latin1").replace(/startxref\s+\d+/, "startxref\n20"),
        "latin1",
      ),
      "saved again": savedAgain(await qpdf(filled, ["--linearize", "--object-streams=generate"])),
      "hidden layer": pdfWith({
        catalog: layer(6),
        resources: "/Properties<</Draft 6 0 R>>",
        content: `${writing("70 Prozent")} /OC/Draft BDC 1 g 20 40 260 34 re f 0 g ${writing("20 Prozent")} EMC`,
        objects: [DRAFT],
      }),
      "stamp on a hidden layer": pdfWith({
        catalog: layer(8),
        objects: [mark("Stamp", "/AP<</N 7 0 R>>/OC 8 0 R"), look("20 Prozent"), DRAFT],
      }),
      "box with no state, for viewing": pdfWith({
        catalog: form(),
        objects: [
          mark("Widget", "/FT/Btn/T(Ja)/AP<</N<</Ja 7 0 R/Off 8 0 R>>>>"),
          look("20 Prozent"),
          look(""),
        ],
      }),
      "stamp that is not for viewing": pdfWith({
        objects: [mark("Stamp", "/AP<</N 7 0 R>>").replace("/F 4", "/F 36"), look("20 Prozent")],
      }),
    };
    // Poppler shows no field that is in no form, nor reads the encrypted file without its table.
    const originals = {
      ...files,
      "field of no form": filled,
      "encrypted, with its table lost": encrypted,
    };
    // Viewers place text that they draw anew a little differently, and round a highlight's ends.
    const leeway = {
      "stale look": [3, 0],
      "no look": [3, 0],
      "free text": [4, 0],
      highlight: [1, 400],
    };
    const { bytes, first, omissions, texts } = await printed(files, "pdf");
    const pages = await picturesOfPdf(bytes, "-f", first);
    expect([omissions, pages.length]).toEqual([0, Object.keys(files).length]);
    for (const [at, [name, original]] of Object.entries(originals).entries()) {
      const [reach, most] = leeway[name] ?? [1, 0];
      expect
        .soft(strayPixels(pages[at], (await picturesOfPdf(original))[0], reach), name)
        .toBeLessThanOrEqual(most);
      expect.soft(texts[at], name).not.toMatch(/\b2?0 Prozent/);
      if (!/layer|viewing/.test(name)) expect.soft(texts[at], name).toContain("70 Prozent");
    }
    // The comparison can fail: one wrong or missing digit is enough.
    for (const [wrong, reach] of [
      ["20 Prozent", 1],
      ["0 Prozent", 4],
    ])
      expect(strayPixels(pages[0], (await picturesOfPdf(plain(wrong)))[0], reach)).toBeGreaterThan(
        0,
      );
  });

  test("what a page of a PDF does not show follows it, or is named as missing", async () => {
    const NAME = "Đorđević Şahin-Doğan";
    const LONG = "Seit Mai nur leichte Arbeit, und nicht über Kopf";
    const tick = `<</Type/Annot/Subtype/Widget/F 4/Rect[20 40 50 70]/FT/Btn/T(Ja)/V/Yes/AS/Yes>>`;
    const files = {
      name: pdfWith({ catalog: form(STALE), objects: [field(NAME)] }),
      tick: pdfWith({ catalog: form(STALE), objects: [tick] }),
      choice: pdfWith({
        catalog: form(),
        objects: [field("b", "/Opt[[(a)(ganz)][(b)(halb)]]").replace("/Tx", "/Ch")],
      }),
      long: pdfWith({ catalog: form(), objects: [field(LONG)] }),
      earlier: pdfWith({
        catalog: form(),
        objects: [field("70 Prozent", "/AP<</N 7 0 R>>"), look("0 Prozent")],
      }),
      sticky: pdfWith({
        objects: [mark("Text", `/T(Dr. Imboden)/Contents${unicode(`${NAME}: 50 Prozent`)}`)],
      }),
      stamp: pdfWith({ objects: [mark("Stamp", "/Name/Approved")] }),
      xfa: pdfWith({
        catalog: "/NeedsRendering true/AcroForm<</Fields[]/XFA 6 0 R>>",
        objects: [xfa("<arbeit><grad>70 Prozent</grad><leer/></arbeit>")],
      }),
      portfolio: portfolio({
        "a.pdf": plain("70 Prozent"),
        "b.docx": Buffer.from("PK"),
        "c.tif": scan("page-1"),
      }),
      clipped: pdfWith({
        objects: [
          mark("FileAttachment", "/FS<</F(d.pdf)/EF<</F 7 0 R>>>>"),
          stream(plain("40 Prozent").toString("latin1")),
        ],
      }),
    };
    const { texts, omissions } = await printed(files, "pdf");
    const page = (text = "") => `Arbeitsunfähig: ${text}`.trim();
    const after = (title, text) =>
      expect.stringMatching(`^${title} Notes and entries in this file ${text} 756`);
    const notice = (text) => expect.stringMatching(`is missing here.+${text}`);
    expect(texts).toEqual([
      ...[page(NAME), page("X"), page("halb")],
      ...[expect.stringContaining("Seit Mai"), after("long", `Page 1 · Grad ${LONG}`)],
      ...[page("0 Prozent"), after("earlier", "Page 1 · Grad 70 Prozent")],
      ...[page(), after("sticky", `Page 1 · Dr. Imboden ${NAME}: 50 Prozent`)],
      ...[page(), notice("A stamp")],
      ...[page(), after("xfa", "arbeit › grad 70 Prozent"), notice("Adobe Reader")],
      ...[page(), after("portfolio", "Embedded file a.pdf"), page("70 Prozent")],
      ...[after("portfolio", "Embedded file b.docx"), notice("format.+8.pdf › b.docx")],
      ...[after("portfolio", "Embedded file c.tif"), expect.stringMatching(/^756/)],
      ...[page(), after("clipped", "Embedded file d.pdf"), page("40 Prozent")],
    ]);
    expect(omissions).toBe(3);
  });

  test("each TIFF looks as libtiff shows it", async () => {
    const tiffs = Object.entries(await oddTiffs());
    const files = Object.fromEntries(tiffs.map(([name, [bytes]]) => [name, bytes]));
    const { bytes, first, omissions } = await printed(files, "tif");
    const pages = await picturesOfPdf(bytes, "-r", "144", "-f", first, "-H", "200");
    expect([omissions, pages.length]).toEqual([0, tiffs.length]);
    for (const [at, [name, [tiff, twin = tiff]]] of tiffs.entries()) {
      const original = await pictureOfTiff(twin, SIZE);
      const place = { left: Math.round((pages[at].width - SIZE.width) / 2), top: 28, ...SIZE };
      expect.soft(strayPixels(cropped(pages[at], place), original), name).toBe(0);
      const white = { ...SIZE, rgb: Buffer.alloc(original.rgb.length, 255) };
      expect.soft(strayPixels(white, original), name).toBeGreaterThan(1000);
    }
  });
});
