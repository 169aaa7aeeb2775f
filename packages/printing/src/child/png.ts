import { crc32, deflateSync } from "node:zlib";
import type { Raster } from "./raster.js";

const SIGNATURE = Buffer.from("\x89PNG\r\n\x1a\n", "latin1");
const COLOUR_TYPES = { 1: 0, 3: 2 };

export function toPng({ width, height, bits, colours, samples }: Raster): Uint8Array {
  // Each row gets the zero with which PNG says "not filtered".
  const length = samples.length / height;
  const rows = Buffer.alloc(samples.length + height);
  for (let y = 0; y < height; y++)
    rows.set(samples.subarray(y * length, (y + 1) * length), y * (length + 1) + 1);
  const bytes = deflateSync(rows, { level: 3 });
  const header = [word(width), word(height), Buffer.of(bits, COLOUR_TYPES[colours], 0, 0, 0)];
  return Buffer.concat([SIGNATURE, chunk("IHDR", header), chunk("IDAT", [bytes]), chunk("IEND")]);
}

function chunk(type: string, data: Uint8Array[] = []): Buffer {
  const body = Buffer.concat([Buffer.from(type), ...data]);
  return Buffer.concat([word(body.length - type.length), body, word(crc32(body))]);
}

function word(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}
