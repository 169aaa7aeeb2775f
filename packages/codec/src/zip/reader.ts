import { createHash } from "node:crypto";
import { type Text, words } from "@weibel/words";
import yauzl from "yauzl";
import { type CodecRule, UnreadableError } from "../fault.js";
import type { Limits } from "../limits.js";
import { WindowedFile } from "../windowed-file.js";
import { findZipBounds } from "./bounds.js";
import { entryReader, isSystemError } from "./entry-data.js";
import { decodeEntryPath, isLitter, isSafePath, tidyPath } from "./entry-path.js";
import { ZipSource } from "./source.js";

export interface PayloadFile {
  path: string;
  size: number;
  /** Position in the zip. Findings use it, because a file's name may name a person. */
  index: number;
  read(): AsyncIterable<Buffer>;
}

export interface Zip {
  files: PayloadFile[];
  /** Other bytes stood before or behind it. */
  padded: boolean;
  close(): Promise<void>;
}

const DIRECTORY_ENTRY = Buffer.from("PK\x01\x02");
const options = { lazyEntries: true, autoClose: false, decodeStrings: false };

/** Reads and checks the zip's directory. Throws `UnreadableError`. */
export async function openZip(path: string, limits: Limits): Promise<Zip> {
  const file = await WindowedFile.open(path);
  return readZip(file, limits).catch(async (error: unknown) => {
    await file.close();
    throw error;
  });
}

/** Like `openZip`. Closing the zip closes the file. */
export async function readZip(file: WindowedFile, limits: Limits): Promise<Zip> {
  try {
    const { zip, source, padded } = await openDirectory(file);
    return { files: await listFiles(zip, source, limits), padded, close: () => file.close() };
  } catch (error) {
    throw asUnreadable(error);
  }
}

/** Reads only the end of the zip and the first entry of its directory. Throws `UnreadableError`. */
export async function checkZipEnd(file: WindowedFile): Promise<void> {
  try {
    const { zip } = await openDirectory(file);
    await zip.eachEntry().next();
  } catch (error) {
    throw asUnreadable(error);
  }
}

/** What its directory announces, which no entry may exceed. Nothing if that cannot be read. */
export async function unpackedSizeOf(file: WindowedFile): Promise<number | undefined> {
  try {
    let size = 0;
    for await (const entry of (await openDirectory(file)).zip.eachEntry())
      size += entry.uncompressedSize;
    return size;
  } catch (error) {
    if (isSystemError(error)) throw error;
    return undefined;
  }
}

async function openDirectory(file: WindowedFile) {
  const { start = 0, end = file.size, padded = false } = (await findZipBounds(file)) ?? {};
  const source = new ZipSource(file, start);
  const zip = await yauzl.fromRandomAccessReaderPromise(source, end - start, options);
  return { zip, source, padded };
}

function asUnreadable(error: unknown): unknown {
  if (error instanceof UnreadableError || isSystemError(error)) return error;
  return new UnreadableError("zip.unreadable", words.zip.cutOff);
}

async function listFiles(zip: yauzl.ZipFile, source: ZipSource, limits: Limits) {
  if (zip.entryCount > limits.entries) {
    throw new UnreadableError("limit.entries", words.limit.entries({ limit: limits.entries }));
  }
  const files = new Map<string, PayloadFile>();
  let unpackedSize = 0;
  let index = -1;
  for await (const entry of zip.eachEntry()) {
    index += 1;
    const rawPath = decodeEntryPath(entry);
    const path = tidyPath(rawPath);
    if (rawPath.endsWith("/") || isLitter(path)) continue;
    checkEntry(entry, path, index);
    unpackedSize += entry.uncompressedSize;
    if (unpackedSize > limits.unpackedSize) {
      const text = words.limit.unpackedSize({ limit: limits.unpackedSize });
      throw new UnreadableError("limit.unpacked-size", text);
    }
    const read = entryReader(source, entry);
    const file = { path, size: entry.uncompressedSize, index, read };
    const twin = files.get(path);
    if (!twin) files.set(path, file);
    else if ((await sha256Of(twin)) !== (await sha256Of(file))) throw conflict(index);
  }
  await checkDirectoryEnd(zip, source);
  for (const file of files.values()) {
    if (parentsOf(file.path).some((parent) => files.has(parent))) throw conflict(file.index);
  }
  return [...files.values()];
}

/** A writer without ZIP64 announces 66,000 entries as 464, and yauzl would drop the rest unseen. */
async function checkDirectoryEnd(zip: yauzl.ZipFile, source: ZipSource): Promise<void> {
  // The cursor is an offset, although yauzl's typings call it a boolean.
  const next = await source.range(Number(zip.readEntryCursor), DIRECTORY_ENTRY.length);
  if (next.equals(DIRECTORY_ENTRY)) {
    throw new UnreadableError("zip.unreadable", words.zip.miscounted);
  }
}

function checkEntry(entry: yauzl.Entry, path: string, index: number): void {
  const refuse = (rule: CodecRule, text: Text) => {
    throw new UnreadableError(rule, text, entryPath(index));
  };
  if (!isSafePath(path)) {
    refuse("zip.unsafe-path", words.zip.unsafePath);
  }
  if (((entry.externalFileAttributes >>> 16) & 0o170000) === 0o120000) {
    refuse("zip.link", words.zip.link);
  }
  if (entry.isEncrypted()) {
    refuse("zip.encrypted", words.zip.encrypted);
  }
  if (!entry.canDecodeFileData()) {
    refuse("zip.unreadable", words.zip.compression);
  }
}

function conflict(index: number): UnreadableError {
  return new UnreadableError("zip.entry-conflict", words.zip.conflict, entryPath(index));
}

function parentsOf(path: string): string[] {
  return [...path.matchAll(/\//g)].map((slash) => path.slice(0, slash.index));
}

export function entryPath(index: number): string {
  return `zip.entry[${index}]`;
}

export async function sha256Of(file: Pick<PayloadFile, "read">): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of file.read()) hash.update(chunk);
  return hash.digest("hex");
}
