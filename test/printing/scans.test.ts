import { createCipheriv } from "node:crypto";
import { PrintProcess } from "@weibel/printing";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { greyTiff, HEIGHT, pageOf, pixelsOf, scan, tiffOf, WIDTH, whiteFax } from "./scans.js";

const printProcessWith = (memory) => new PrintProcess({ printing: { memory: memory * 1024 ** 2 } });
const printProcess = printProcessWith(512);
afterAll(() => printProcess.stop());

const AMPLE = 60_000;
const png = (bytes) =>
  printProcess.use((run) => run("png", () => ({ bytes, index: 0, pixels: 1e6 }), AMPLE));

async function convert(bytes, pixels = 1e6) {
  const parts = [];
  const onPart = (part) => parts.push(part) && AMPLE;
  await printProcess.use((run) =>
    run("convert", () => ({ bytes, pixels, first: 9 }), AMPLE, onPart),
  );
  return parts;
}

const kindsOf = async (...input) =>
  (await convert(...input)).map(({ part, objects }) =>
    Buffer.from(objects[0]?.bytes ?? "").includes("CCITT") ? "fax" : (part.reason ?? part.kind),
  );

// biome-ignore format: a list
test.for([
  "page-2", "fax-4-strips-big-endian", "fax-4-reversed-bits", "fax-3", "fax-3-2d", "fax-run-lengths",
  "packbits", "grey-lzw", "colour-deflate", "colour-tiles", "colour-planes", "big-tiff",
])("every pixel of %s is as libtiff has encoded it", async (name) => {
  expect(pixelsOf(await png(scan(name)))).toEqual(pageOf(2));
});

test.for(["grey-jpeg", "colour-jpeg", "colour-jpeg-rgb", "colour-jpeg-tiles"])(
  "%s has its ink where it belongs",
  async (name) => {
    const pixels = pixelsOf(await png(scan(name)));
    expect(pixels.map((row) => row.map((value) => (value < 128 ? 0 : 255)))).toEqual(pageOf(2));
  },
);

test("a page is turned as its orientation says", async () => {
  const upright = pageOf(2);
  const mirror = (rows) => rows.map((row) => row.toReversed());
  const transpose = (rows) => rows[0].map((_, x) => rows.map((row) => row[x]));
  const stored = {
    2: mirror(upright),
    3: mirror(upright).toReversed(),
    4: upright.toReversed(),
    5: transpose(upright),
    6: transpose(mirror(upright)),
    7: transpose(mirror(upright).toReversed()),
    8: transpose(upright.toReversed()),
  };
  for (const [orientation, rows] of Object.entries(stored)) {
    const bytes = greyTiff([rows], { tags: { 274: Number(orientation) } });
    expect(pixelsOf(await png(bytes)), orientation).toEqual(upright);
  }
});

test("a fax's oblong pixels become square, and a large grey page is shrunk without losing a line", async () => {
  const fax = greyTiff([pageOf(1)], { tags: { 282: [200, 1], 283: [100, 1] } });
  expect(pixelsOf(await png(fax))).toEqual(pageOf(1).flatMap((row) => [row, row]));

  const line = Array.from({ length: 4800 }, (_, x) => (x === 4001 ? 0 : 255));
  const [shrunk] = pixelsOf(await png(greyTiff([[line, line]])));
  expect([shrunk.length, shrunk[2000]]).toEqual([2400, 128]);
});

test("what the decoder would leave blank or garble is named instead", async () => {
  const tagged = (tags) => greyTiff([pageOf(1)], { tags });
  expect(await kindsOf(tagged({ 259: 34712 }))).toEqual(["format"]);
  expect(await kindsOf(tagged({ 259: 5 }))).toEqual(["damaged"]);
  expect(await kindsOf(greyTiff([pageOf(1)], { loops: true }))).toEqual(["scan", "damaged"]);
  expect(await kindsOf(tagged({ 256: 0 }))).toEqual(["damaged"]);
  expect(await kindsOf(Buffer.from("II*\0 and nothing else"))).toEqual(["damaged"]);
  expect(await kindsOf(Buffer.from("Dear Sir"))).toEqual(["format"]);
});

test("a TIFF that is cut off gives the pages that it has, and says that more is missing", async () => {
  const whole = scan("three-pages");
  const kinds = await kindsOf(whole.subarray(0, Math.floor(whole.length * 0.75)));
  expect(kinds).toEqual(["fax", "fax", "damaged"]);
});

test("a fax that ends early is shown as far as it goes, with a notice", async () => {
  // In group 4, a set bit is a row like the one before it.
  const tags = { 256: 64, 257: 64, 258: 1, 259: 4, 262: 0, 274: 3 };
  expect(await kindsOf(greyTiff([[Array(8).fill(0xff)]], { tags }))).toEqual(["scan"]);
  expect(await kindsOf(greyTiff([[Array(4).fill(0xff)]], { tags }))).toEqual(["scan", "damaged"]);
});

test("a page's pixels are bounded", async () => {
  const huge = greyTiff([pageOf(1)], { tags: { 256: 60_000, 257: 60_000 } });
  expect(await kindsOf(huge)).toEqual(["size"]);
  expect(await kindsOf(scan("page-1"), WIDTH * HEIGHT - 1)).toEqual(["size"]);
  expect(await kindsOf(scan("page-1"), WIDTH * HEIGHT)).toEqual(["fax"]);
});

test("a grainy page goes into the PDF as a JPEG", async () => {
  const data = createCipheriv("aes-128-ctr", Buffer.alloc(16), Buffer.alloc(16)).update(
    Buffer.alloc(1e6),
  );
  const [{ objects }] = await convert(tiffOf([{ width: 1000, height: 1000, data }]));
  expect(Buffer.from(objects[0].bytes).toString("latin1", 0, 200)).toMatch(
    /DCTDecode.+stream\n\xff\xd8/s,
  );
});

test("a file that takes too much time or memory is stopped, and the next one is shown", async () => {
  const small = printProcessWith(256);
  onTestFinished(() => small.stop());
  const ask = (bytes, milliseconds) =>
    small.use((run) => run("png", () => ({ bytes, index: 0, pixels: 1e9 }), milliseconds));
  const vast = whiteFax(20_000);
  await expect(ask(vast, 1)).rejects.toMatchObject({ reason: "time" });
  await expect(ask(vast, AMPLE)).rejects.toMatchObject({ reason: "size" });
  expect(pixelsOf(await ask(scan("page-1"), AMPLE))).toEqual(pageOf(1));
});

test("the tasks of all jobs take turns, and too many jobs are refused", async () => {
  const turns = [];
  const task = (run, job) =>
    run("survey", () => turns.push(job) && { bytes: scan("page-1"), pixels: 1e6 }, AMPLE);
  const numbers = [...Array(20).keys()];
  const jobs = numbers.map((job) =>
    printProcess.use(async (run) => [await task(run, job), await task(run, job)]),
  );
  await expect(printProcess.use(async () => {})).rejects.toMatchObject({ reason: "busy" });
  await Promise.all(jobs);
  expect(turns).toEqual([...numbers, ...numbers]);
  expect(await printProcess.use(async () => "free")).toBe("free");
});
