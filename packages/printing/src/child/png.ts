import { crc32 } from "node:zlib";
import type { Scan } from "./protocol.js";

const SIGNATURE = Buffer.from("\x89PNG\r\n\x1a\n", "latin1");
const COLOUR_TYPES = { 1: 0, 3: 2 };

/** A scan's bytes are a PNG's image data already, and only lack the frame. */
export function toPng({ width, height, bits, colours, bytes }: Scan): Uint8Array {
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
