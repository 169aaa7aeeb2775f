import { PrintProcess } from "@weibel/printing";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { greyTiff, HEIGHT, pageOf, pixelsOf, scan, WIDTH } from "./scans.js";

const printProcessWith = (memory) => new PrintProcess({ printing: { memory: memory * 1024 ** 2 } });
const printProcess = printProcessWith(512);
afterAll(() => printProcess.stop());

const AMPLE = 60_000;
const room = { pages: 100, size: 1e6, pixels: 1e6, time: AMPLE };
const png = (bytes, index = 0, pixels = room.pixels) =>
  printProcess.use((run) => run("png", { bytes, index, pixels }, AMPLE));
const kindsOf = async (bytes, limits = {}) => {
  const input = { bytes, room: { ...room, ...limits } };
  const parts = await printProcess.use((run) => run("convert", input, AMPLE));
  return parts.map(({ kind, reason }) => reason ?? kind);
};

// biome-ignore format: a list
test.for([
  "page-2", "fax-4-strips-big-endian", "fax-4-reversed-bits", "fax-3", "fax-3-2d", "fax-run-lengths",
  "packbits", "grey-lzw", "colour-deflate", "colour-tiles",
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
  expect([shrunk.length, shrunk[2000]]).toEqual([2400, 127]);
});

test("what the decoder would leave blank or garble is named instead", async () => {
  const tagged = (tags) => greyTiff([pageOf(1)], { tags });
  const unknown = [
    scan("big-tiff"),
    scan("colour-planes"),
    tagged({ 259: 34712 }),
    tagged({ 262: 5 }),
  ];
  for (const bytes of unknown) expect(await kindsOf(bytes)).toEqual(["format"]);
  expect(await kindsOf(tagged({ 256: 0 }))).toEqual(["damaged"]);
  expect(await kindsOf(Buffer.from("II*\0 and nothing else"))).toEqual(["damaged"]);
  expect(await kindsOf(Buffer.from("Dear Sir"))).toEqual(["format"]);
});

test("a TIFF that is cut off gives the pages that it has, and says that more is missing", async () => {
  const whole = scan("three-pages");
  const kinds = await kindsOf(whole.subarray(0, Math.floor(whole.length * 0.75)));
  expect(kinds).toEqual(["fax", "fax", "damaged"]);
});

test("pixels, pages, time and bytes are bounded", async () => {
  const huge = greyTiff([pageOf(1)], { tags: { 256: 60_000, 257: 60_000 } });
  expect(await kindsOf(huge)).toEqual(["size"]);
  expect(await kindsOf(scan("page-1"), { pixels: WIDTH * HEIGHT - 1 })).toEqual(["size"]);
  expect(await kindsOf(scan("page-1"), { pixels: WIDTH * HEIGHT })).toEqual(["fax"]);
  expect(await kindsOf(scan("three-pages"), { pages: 2 })).toEqual(["fax", "fax", "pages"]);
  expect(await kindsOf(scan("three-pages"), { time: 0 })).toEqual(["fax", "time"]);
  expect(await kindsOf(scan("three-pages"), { size: 1 })).toEqual(["size"]);
});

test("a file that never ends is stopped by the time or by the memory, and the next one is shown", async () => {
  const small = printProcessWith(256);
  onTestFinished(() => small.stop());
  const ask = (bytes, milliseconds) =>
    small.use((run) => run("png", { bytes, index: 0, pixels: 1e6 }, milliseconds));
  const endless = greyTiff([pageOf(1)], { loops: true });
  await expect(ask(endless, 1)).rejects.toMatchObject({ reason: "time" });
  await expect(ask(endless, AMPLE)).rejects.toMatchObject({ reason: "size" });
  expect(pixelsOf(await ask(scan("page-1"), AMPLE))).toEqual(pageOf(1));
});

test("jobs take turns, and too long a line is refused", async () => {
  const idle = printProcessWith(256);
  const order = [];
  const jobs = Array.from({ length: 20 }, (_, job) =>
    idle.use(async () => {
      order.push(job);
      await new Promise(setImmediate);
      order.push(job);
    }),
  );
  await expect(idle.use(async () => {})).rejects.toMatchObject({ reason: "busy" });
  await Promise.all(jobs);
  expect(order).toEqual(order.toSorted((a, b) => a - b));
  expect(await idle.use(async () => "free")).toBe("free");
});
