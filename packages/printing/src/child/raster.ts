import { deflateSync } from "node:zlib";
import type { Scan } from "./protocol.js";

interface Source {
  width: number;
  height: number;
  dotsPerInch: { x: number; y: number } | undefined;
}

/** About 200 dpi on A4. Grey and colour are stored without loss, and would otherwise be huge. */
const LONGEST_SIDE = 2400;

/** Black and white keeps every pixel. Each row gets the byte with which PNG says "not filtered". */
export function bilevelScan(source: Source, bits: Uint8Array, whiteIsZero: boolean): Scan {
  const { width, height, dotsPerInch } = source;
  const length = Math.ceil(width / 8);
  const given = whiteIsZero ? bits.map((byte) => ~byte) : bits;
  const rows = Buffer.alloc((length + 1) * height);
  for (let y = 0; y < height; y++) {
    rows.set(given.subarray(y * length, (y + 1) * length), y * (length + 1) + 1);
  }
  const bytes = deflateSync(rows);
  return { kind: "scan", width, height, bits: 1, colours: 1, dotsPerInch: dotsPerInch?.x, bytes };
}

/**
 * Turns a page upright, makes its pixels square (a fax's are twice as high as wide), and shrinks it.
 * Each new pixel is the mean of those that it covers, so that no thin line vanishes.
 */
export function resampledScan(source: Source, rgba: Uint8Array, orientation: number): Scan {
  const { x: across = 1, y: down = 1 } = source.dotsPerInch ?? {};
  const [wide, high] = [source.width / across, source.height / down];
  const density = Math.min(Math.max(across, down), LONGEST_SIDE / Math.max(wide, high));
  const [columns, lines] = [
    Math.ceil(wide * density - 0.5) || 1,
    Math.ceil(high * density - 0.5) || 1,
  ];

  // TIFF 6.0, section 8: from 5 on, the stored rows are the columns of the page.
  const isSideways = orientation >= 5;
  const [width, height] = isSideways ? [lines, columns] : [columns, lines];
  const mirrored = [2, 3, 7, 8].includes(orientation);
  const flipped = [3, 4, 6, 7].includes(orientation);
  const colours = isGrey(rgba) ? 1 : 3;
  const rows = Buffer.alloc((width * colours + 1) * height);

  for (let line = 0; line < lines; line++) {
    const top = Math.floor((line * source.height) / lines);
    const bottom = Math.max(top + 1, Math.floor(((line + 1) * source.height) / lines));
    const v = flipped ? lines - 1 - line : line;
    for (let column = 0; column < columns; column++) {
      const left = Math.floor((column * source.width) / columns);
      const right = Math.max(left + 1, Math.floor(((column + 1) * source.width) / columns));
      const u = mirrored ? columns - 1 - column : column;
      const at = (isSideways ? u : v) * (width * colours + 1) + 1 + (isSideways ? v : u) * colours;
      for (let colour = 0; colour < colours; colour++) {
        let ink = 0;
        for (let y = top; y < bottom; y++) {
          for (let i = (y * source.width + left) * 4; i < (y * source.width + right) * 4; i += 4) {
            // What is transparent shows the white paper.
            ink += (255 - (rgba[i + colour] ?? 0)) * (rgba[i + 3] ?? 0);
          }
        }
        rows[at + colour] = 255 - Math.round(ink / 255 / ((bottom - top) * (right - left)));
      }
    }
  }
  const dotsPerInch = source.dotsPerInch && density;
  return { kind: "scan", width, height, bits: 8, colours, dotsPerInch, bytes: deflateSync(rows) };
}

function isGrey(rgba: Uint8Array): boolean {
  for (let i = 0; i < rgba.length; i += 4) {
    if (rgba[i] !== rgba[i + 1] || rgba[i] !== rgba[i + 2]) return false;
  }
  return true;
}
