import { pipeline } from "node:stream";
import { crc32, createInflateRaw, inflateRawSync } from "node:zlib";
import { words } from "@weibel/words";
import type yauzl from "yauzl";
import { UnreadableError } from "../fault.js";
import type { ZipSource } from "./source.js";

const DEFLATED = 8;
const LOCAL_HEADER_BYTES = 30;
/** Below this, a stream costs more than the data: a bundle has tens of thousands of such entries. */
const SMALL_ENTRY_BYTES = 256 * 1024;
const CHUNK_BYTES = 64 * 1024;

/** All that is kept of a directory entry, which as a whole takes kilobytes. */
interface Location {
  offset: number;
  deflated: boolean;
  packedSize: number;
  size: number;
  crc: number;
}

/** Gives a function that reads the entry's bytes. It checks their size and CRC; yauzl skips the CRC. */
export function entryReader(file: ZipSource, entry: yauzl.Entry): () => AsyncGenerator<Buffer> {
  const location = {
    offset: entry.relativeOffsetOfLocalHeader,
    deflated: entry.compressionMethod === DEFLATED && entry.compressedSize > 0,
    packedSize: entry.compressedSize,
    size: entry.uncompressedSize,
    crc: entry.crc32,
  };
  return () => entryData(file, location);
}

async function* entryData(file: ZipSource, location: Location): AsyncGenerator<Buffer> {
  const { offset, deflated, packedSize, size } = location;
  let [crc, length] = [0, 0];
  try {
    const header =
      file.held(offset, LOCAL_HEADER_BYTES) ?? (await file.range(offset, LOCAL_HEADER_BYTES));
    const start = offset + LOCAL_HEADER_BYTES + header.readUInt16LE(26) + header.readUInt16LE(28);
    if (Math.max(size, packedSize) <= SMALL_ENTRY_BYTES) {
      const stored = file.held(start, packedSize) ?? (await file.range(start, packedSize));
      const bounds = { maxOutputLength: size || 1, chunkSize: Math.max(size + 1, 64) };
      const bytes = deflated ? inflateRawSync(stored, bounds) : stored;
      if (bytes.length !== size || crc32(bytes) !== location.crc) throw corrupt();
      yield bytes;
      return;
    }
    const stored = file.chunks(start, packedSize);
    const chunks: AsyncIterable<Buffer> = deflated
      ? pipeline(stored, createInflateRaw({ chunkSize: CHUNK_BYTES }), () => {})
      : stored;
    for await (const chunk of chunks) {
      length += chunk.length;
      // The limits were checked against the announced size.
      if (length > size) throw corrupt();
      crc = crc32(chunk, crc);
      yield chunk;
    }
  } catch (error) {
    throw isSystemError(error) ? error : corrupt();
  }
  if (length !== size || crc !== location.crc) throw corrupt();
}

function corrupt(): UnreadableError {
  return new UnreadableError("zip.corrupt-entry", words.zip.corrupt);
}

/** A fault of our disk says nothing about the zip, and must not be blamed on the sender. */
export function isSystemError(error: unknown): boolean {
  return error instanceof Error && "syscall" in error;
}
