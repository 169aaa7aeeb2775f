import type { WindowedFile } from "../windowed-file.js";

// Some programs write a whole buffer, or a line break, around a zip. The zip's own records say
// where it begins and ends (".ZIP File Format Specification", §4.3.14 to §4.3.16).

export const LOCAL_HEADER = Buffer.from("PK\x03\x04");
/** More bytes than this before a zip are no slip: they are another format that holds a zip. */
export const MOST_LEADING_BYTES = 64;

const END = Buffer.from("PK\x05\x06");
const ZIP64_LOCATOR = Buffer.from("PK\x06\x07");
const [END_BYTES, LOCATOR_BYTES, ZIP64_END_BYTES] = [22, 20, 56];
/** Holds the end record with the longest comment, and as much again of other bytes behind it. */
const WINDOW_BYTES = 128 * 1024;

export interface ZipBounds {
  /** Where the zip's own offsets count from. */
  start: number;
  end: number;
  /** The file has bytes that are not the zip's. */
  padded: boolean;
}

/** Gives nothing for a zip with no end that fits its beginning, such as one that is cut off. */
export async function findZipBounds(file: WindowedFile): Promise<ZipBounds | undefined> {
  const { size } = file;
  const head = await file.range(0, MOST_LEADING_BYTES + LOCAL_HEADER.length);
  const leading = Math.max(head.indexOf(LOCAL_HEADER), 0);
  const filled = await endOfNonZeroBytes(file, size);
  const from = Math.max(filled - WINDOW_BYTES, 0);
  const tail = await file.range(from, filled - from + END_BYTES);
  for (let at = tail.lastIndexOf(END); at >= 0; at = tail.subarray(0, at).lastIndexOf(END)) {
    if (at + END_BYTES > tail.length) continue;
    const end = from + at + END_BYTES + tail.readUInt16LE(at + 20);
    const start = from + startBy(tail, at);
    // The end of a zip that is stored inside this one points to a start somewhere in the middle.
    if (end <= size && (start === 0 || start === leading)) {
      return { start, end, padded: leading > 0 || end < size };
    }
  }
  return undefined;
}

/** Where, counted from the beginning of `tail`, the end record at `at` has its zip begin. */
function startBy(tail: Buffer, at: number): number {
  const locator = at - LOCATOR_BYTES;
  if (locator >= 0 && tail.subarray(locator, locator + 4).equals(ZIP64_LOCATOR)) {
    return locator - ZIP64_END_BYTES - Number(tail.readBigUInt64LE(locator + 8));
  }
  const [directorySize, directoryOffset] = [tail.readUInt32LE(at + 12), tail.readUInt32LE(at + 16)];
  return at - directorySize - directoryOffset;
}

const ZEROS = Buffer.alloc(WINDOW_BYTES);

/** A .NET buffer may be twice as long as its zip, so there is no limit to the zeros. */
async function endOfNonZeroBytes(file: WindowedFile, size: number): Promise<number> {
  for (let end = size; end > 0; end -= WINDOW_BYTES) {
    const from = Math.max(end - WINDOW_BYTES, 0);
    const bytes = await file.range(from, end - from);
    if (bytes.equals(ZEROS.subarray(0, bytes.length))) continue;
    return from + bytes.findLastIndex((byte) => byte !== 0) + 1;
  }
  return 0;
}
