import { pipeline } from "node:stream";
import { crc32, createDeflateRaw, deflateRawSync } from "node:zlib";
import { UnreadableError } from "../fault.js";
import {
  dataDescriptor,
  directoryEnd,
  directoryEntry,
  localHeader,
  type ZipEntry,
} from "./records.js";

// JSZip wants all entries before it writes one, and deflates in JavaScript. A bundle has 65,000
// entries and a dossier gigabytes, so this writes each as it comes, with zlib.

export interface ZipInput {
  path: string;
  /** A function is called only when its turn comes, so thousands of files need one descriptor. */
  content: string | Buffer | (() => AsyncIterable<Buffer | string>);
  /** Of what the function gives. A small file is packed in one piece, which is faster. */
  size?: number;
}

/** ZIP 2.0 counts in 16 and 32 bits. */
export const ZIP_MAX_ENTRIES = 0xffff - 1;
export const ZIP_MAX_BYTES = 0xffff_ffff - 1;

const CHUNK_BYTES = 256 * 1024;
const SMALL_FILE_BYTES = 64 * 1024;
// Scans and PDFs hardly shrink, but Java cannot stream entries that are merely stored.
const level = 1;

/** Streams a ZIP 2.0 archive. Fails rather than write past what that format can hold. */
export async function* writeZip(
  inputs: Iterable<ZipInput> | AsyncIterable<ZipInput>,
  date: Date,
): AsyncGenerator<Buffer> {
  const paths = new Set<string>();
  const directory = new Directory();
  let pending: Buffer[] = [];
  let [written, flushed] = [0, 0];
  const add = (bytes: Buffer) => {
    pending.push(bytes);
    written = bounded(written + bytes.length);
  };
  const flush = () => {
    const chunk = Buffer.concat(pending);
    [pending, flushed] = [[], written];
    return chunk;
  };

  if (Array.isArray(inputs)) checkCount(inputs.length);
  for await (const { path, content: given, size = Infinity } of inputs) {
    const isSmall = typeof given === "function" && size <= SMALL_FILE_BYTES;
    const content = isSmall ? await whole(given()) : given;
    checkCount(paths.size + 1);
    if (paths.has(path)) {
      throw new UnreadableError("zip.entry-conflict", "Two files have the same path. Rename one.");
    }
    const streamed = typeof content === "function";
    const entry = {
      name: Buffer.from(path),
      date,
      streamed,
      offset: written,
      crc: 0,
      size: 0,
      packedSize: 0,
    };
    if (streamed) {
      add(localHeader(entry));
      for await (const packed of deflating(entry, content())) {
        add(packed);
        if (written - flushed >= CHUNK_BYTES) yield flush();
      }
      add(dataDescriptor(entry));
    } else {
      const bytes = typeof content === "string" ? Buffer.from(content) : content;
      // zlib's defaults would cost a small message more in setting up than in packing.
      const small = bytes.length < 8192 && {
        windowBits: 13,
        memLevel: 5,
        chunkSize: bytes.length + 64,
      };
      const packed = deflateRawSync(bytes, { level, ...small });
      Object.assign(entry, { crc: crc32(bytes), size: bytes.length, packedSize: packed.length });
      add(localHeader(entry));
      add(packed);
    }
    paths.add(path);
    directory.add(directoryEntry(entry));
    if (written - flushed >= CHUNK_BYTES) yield flush();
  }
  const offset = written;
  add(directory.bytes);
  add(directoryEnd({ count: paths.size, offset, size: written - offset }));
  yield flush();
}

/** A copy of the records. Each is cut from Node's pool, and would keep its neighbours there alive. */
class Directory {
  #buffer = Buffer.allocUnsafe(1024);
  #length = 0;

  add(record: Buffer): void {
    const length = this.#length + record.length;
    if (length > this.#buffer.length) this.#buffer = Buffer.concat([this.bytes], 2 * length);
    this.#buffer.set(record, this.#length);
    this.#length = length;
  }

  get bytes(): Buffer {
    return this.#buffer.subarray(0, this.#length);
  }
}

async function whole(source: AsyncIterable<Buffer | string>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for await (const chunk of source) chunks.push(Buffer.from(chunk));
  return Buffer.concat(chunks);
}

/** Packs a stream, and fills in the entry's sizes and checksum on the way. */
async function* deflating(entry: ZipEntry, source: AsyncIterable<Buffer | string>) {
  async function* measured() {
    for await (const chunk of source) {
      const bytes = typeof chunk === "string" ? Buffer.from(chunk) : chunk;
      if (bytes.length === 0) continue;
      entry.size = bounded(entry.size + bytes.length);
      entry.crc = crc32(bytes, entry.crc);
      yield bytes;
    }
  }
  const deflate = createDeflateRaw({ level, chunkSize: 64 * 1024 });
  const output: AsyncIterable<Buffer> = pipeline(measured(), deflate, () => {});
  for await (const packed of output) {
    entry.packedSize += packed.length;
    yield packed;
  }
}

function checkCount(count: number): void {
  if (count <= ZIP_MAX_ENTRIES) return;
  throw new UnreadableError("limit.entries", `A zip holds at most ${ZIP_MAX_ENTRIES} files.`);
}

function bounded(size: number): number {
  if (size <= ZIP_MAX_BYTES) return size;
  throw new UnreadableError("limit.package-size", "A zip and its files must stay under 4 GB.");
}
