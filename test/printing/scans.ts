import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inflateSync } from "node:zlib";

export const [WIDTH, HEIGHT] = [44, 60];

/** A margin on the left and as many bars as the page's number, so that each page and each turn differs. */
export const isInk = (page, x, y) => x < 3 || (x < 30 && y < page * 8 && y % 8 >= 4);

/** The brightness of each pixel of such a page, row by row. */
export function pageOf(page) {
  const row = (y) => Array.from({ length: WIDTH }, (_, x) => (isInk(page, x, y) ? 0 : 255));
  return Array.from({ length: HEIGHT }, (_, y) => row(y));
}

/** The files in `scans/` are those pages, as libtiff has encoded them. */
export const scan = (name) => readFileSync(join(import.meta.dirname, "scans", `${name}.tif`));

/** An uncompressed TIFF in shades of grey, from the rows of each page. */
export function greyTiff(pages, options) {
  const pageOfRows = (rows) => ({
    width: rows[0].length,
    height: rows.length,
    data: Buffer.from(rows.flat()),
  });
  return tiffOf(pages.map(pageOfRows), options);
}

/** In fax group 4 a white row is one bit, so this file is small. It stands on its head, and must be decoded. */
export function whiteFax(side, pages = 1) {
  const page = { width: side, height: side, data: Buffer.alloc(side / 8, 0xff) };
  return tiffOf(Array(pages).fill(page), { tags: { 258: 1, 259: 4, 262: 0, 274: 3 } });
}

/** `tags` replaces or adds tags. A fraction is `[a, b]`, and `"data"` is the place of the data. */
export function tiffOf(pages, { tags = {}, loops = false } = {}) {
  const word = (value) => Buffer.from(Uint32Array.of(value).buffer);
  const half = (value) => Buffer.from(Uint16Array.of(value).buffer);
  const parts = [Buffer.from("II*\0"), word(8)];
  let offset = 8;
  for (const [index, { width, height, data }] of pages.entries()) {
    const own = { 256: width, 257: height, 258: 8, 259: 1, 262: 1, 279: data.length };
    const entries = Object.entries({ ...own, 273: "data", ...tags });
    const fractions = entries.flatMap(([, value]) => (Array.isArray(value) ? value : []));
    let behind = offset + 6 + entries.length * 12;
    const start = behind + fractions.length * 4;
    parts.push(half(entries.length));
    for (const [tag, value] of entries) {
      const isFraction = Array.isArray(value);
      const stored = isFraction ? behind : value === "data" ? start : value;
      parts.push(half(tag), half(isFraction ? 5 : 4), word(1), word(stored));
      if (isFraction) behind += 8;
    }
    offset = start + data.length;
    const next = index + 1 < pages.length ? offset : loops ? 8 : 0;
    parts.push(word(next), ...fractions.map(word), data);
  }
  return Buffer.concat(parts);
}

/** The brightness of each pixel of a PNG of ours, by its first colour. */
export function pixelsOf(given) {
  const png = Buffer.from(given);
  const [width, height, bits] = [png.readUInt32BE(16), png.readUInt32BE(20), png[24]];
  const colours = png[25] === 2 ? 3 : 1;
  const data = inflateSync(png.subarray(41, 41 + png.readUInt32BE(33)));
  const at = (x, y) => {
    const start = (y * data.length) / height + 1;
    if (bits === 8) return data[start + x * colours];
    return ((data[start + (x >> 3)] >> (7 - (x % 8))) & 1) * 255;
  };
  return Array.from({ length: height }, (_, y) =>
    Array.from({ length: width }, (_, x) => at(x, y)),
  );
}

/** Likewise for a page of our size in Netpbm's binary formats. There, a set bit is black. */
export function pixelsOfPnm(pnm) {
  const isBilevel = pnm.toString("latin1", 0, 2) === "P4";
  const length = isBilevel ? Math.ceil(WIDTH / 8) : WIDTH * 3;
  const data = pnm.subarray(-length * HEIGHT);
  const at = (x, y) =>
    isBilevel
      ? 255 - ((data[y * length + (x >> 3)] >> (7 - (x % 8))) & 1) * 255
      : data[y * length + x * 3];
  return Array.from({ length: HEIGHT }, (_, y) =>
    Array.from({ length: WIDTH }, (_, x) => at(x, y)),
  );
}
