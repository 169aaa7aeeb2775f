import { createReadStream, type PathLike } from "node:fs";
import { words } from "@weibel/words";
import { UnreadableError } from "./fault.js";
import { defaultLimits, type Limits } from "./limits.js";
import { sniffUnicode } from "./text-encoding.js";
import { WindowedFile } from "./windowed-file.js";
import { collapse } from "./xml/text.js";
import { findZipBounds, LOCAL_HEADER, MOST_LEADING_BYTES } from "./zip/bounds.js";
import { tidyPath } from "./zip/entry-path.js";
import { type PayloadFile, readZip } from "./zip/reader.js";

export type PayloadFormat = "zip" | "xml" | "other";

/** The `data_` half of a sedex pair: a zip of messages and their files, or one bare message. */
export interface Payload {
  format: PayloadFormat;
  messages: PayloadFile[];
  /** Everything that is not a message. */
  files: PayloadFile[];
  /** Other bytes stood before or behind the zip. */
  padded?: boolean;
  /** The file that a `pathFileName` means, however its umlauts and spaces are written. */
  find(pathFileName: string): PayloadFile | undefined;
  close(): Promise<void>;
}

/** Tells the format by the first bytes, since the adapter allows any extension. */
export function sniffPayload(path: PathLike): Promise<{ format: PayloadFormat; size: number }> {
  return WindowedFile.with(path, async (file) => ({
    format: await formatOf(file),
    size: file.size,
  }));
}

export async function formatOf(file: WindowedFile): Promise<PayloadFormat> {
  const head = await file.range(0, 256);
  const leading = head.indexOf(LOCAL_HEADER);
  if (leading > 0 && leading <= MOST_LEADING_BYTES && (await findZipBounds(file))) return "zip";
  if (head.toString("latin1", 0, 2) === "PK") return "zip";
  const text = new TextDecoder(sniffUnicode(head)?.encoding).decode(head);
  return text.trimStart().startsWith("<") ? "xml" : "other";
}

export function checkPackageSize(size: number, limits: Limits): void {
  if (size > limits.packageSize) {
    const text = words.limit.packageSize({ limit: limits.packageSize });
    throw new UnreadableError("limit.package-size", text);
  }
}

/** Throws `UnreadableError`. */
export async function openPayload(path: string, limits = defaultLimits): Promise<Payload> {
  const file = await WindowedFile.open(path);
  const { size } = file;
  let format: PayloadFormat;
  try {
    checkPackageSize(size, limits);
    format = await formatOf(file);
    if (format === "zip") {
      const zip = await readZip(file, limits);
      return { ...payloadOf(unwrap(zip.files)), padded: zip.padded, close: zip.close };
    }
  } catch (error) {
    await file.close();
    throw error;
  }
  await file.close();
  const bare = { path: "message.xml", size, index: 0, read: () => createReadStream(path) };
  return { ...payloadOf(format === "xml" ? [bare] : []), format };
}

/** A payload over files that are not in a zip yet. */
export function payloadOf(entries: PayloadFile[]): Payload {
  const named = entries.filter(({ path }) => isMessagePath(path));
  // With no file named as a message, any XML file at the top is a candidate.
  const messages = named.length > 0 ? named : entries.filter(({ path }) => isTopLevelXml(path));
  const isMessage = new Set(messages);
  const files = entries.filter((entry) => !isMessage.has(entry));
  const exact = new Map(files.map((file) => [file.path, file]));
  const collapsed = new Map(files.map((file) => [collapse(file.path), file]));
  return {
    format: "zip",
    messages,
    files,
    find(pathFileName) {
      const path = tidyPath(pathFileName).normalize("NFC");
      return exact.get(path) ?? collapsed.get(collapse(path));
    },
    close: async () => {},
  };
}

function isMessagePath(path: string): boolean {
  return /(^|\/)message[^/]*\.xml$/i.test(path) && !/^attachments[^/]*\//i.test(path);
}

function isTopLevelXml(path: string): boolean {
  return /^[^/]+\.xml$/i.test(path) && path !== "header.xml";
}

/** Zipping a folder, and not its contents, puts everything one level too deep. */
function unwrap(files: PayloadFile[]): PayloadFile[] {
  const folder = /^[^/]+\//.exec(files[0]?.path ?? "")?.[0];
  if (!folder || !files.every(({ path }) => path.startsWith(folder))) return files;
  return files.map((file) => ({ ...file, path: file.path.slice(folder.length) }));
}
