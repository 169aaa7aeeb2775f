import { isUtf8 } from "node:buffer";
import yauzl from "yauzl";
import { iconv } from "../on-demand.js";

const UTF8_FLAG = 0x800;
const MAX_NAME_BYTES = 255;
const MAX_PATH_BYTES = 1024;

/**
 * The path in composed Unicode. macOS writes UTF-8 without saying so, and decomposes umlauts;
 * Windows writes the DOS code page, which is next to never valid UTF-8.
 */
export function decodeEntryPath(entry: yauzl.Entry): string {
  const flags = entry.generalPurposeBitFlag | (isUtf8(entry.fileNameRaw) ? UTF8_FLAG : 0);
  const path = yauzl.getFileNameLowLevel(flags, entry.fileNameRaw, entry.extraFields, false);
  return path.normalize("NFC");
}

/**
 * What a path may have been before a program guessed its code page wrong. A zip names none, so
 * Latin-1 or code page 850 is read as DOS; and UTF-8 may have been taken for either.
 */
export function readingsOf(path: string): string[] {
  if (/^[ -~]*$/.test(path)) return [path];
  const [dos, windows] = [iconv().encode(path, "cp437"), iconv().encode(path, "windows-1252")];
  const asUtf8 = [dos, windows].filter((bytes) => isUtf8(bytes)).map((bytes) => bytes.toString());
  const readings = [iconv().decode(dos, "windows-1252"), iconv().decode(dos, "cp850"), ...asUtf8];
  // A character that the code page lacks has become a question mark, which is no reading.
  return [path, ...readings.filter((reading) => !reading.includes("?"))];
}

/** Forward slashes, and no `.` or empty segments. A leading slash stays, to be refused. */
export function tidyPath(path: string): string {
  return path
    .replaceAll("\\", "/")
    .split("/")
    .filter((segment, index) => segment !== "." && (segment !== "" || index === 0))
    .join("/");
}

/** Whether a tidy path can be created below a folder, and stays there. */
export function isSafePath(path: string): boolean {
  return (
    !/^[A-Za-z]:|\p{Cc}/u.test(path) &&
    Buffer.byteLength(path) <= MAX_PATH_BYTES &&
    path
      .split("/")
      .every((name) => name !== "" && name !== ".." && Buffer.byteLength(name) <= MAX_NAME_BYTES)
  );
}

/** What Finder and Explorer add on their own. */
export function isLitter(path: string): boolean {
  return /(^|\/)(__MACOSX\/|(\.DS_Store|Thumbs\.db|desktop\.ini|\._[^/]*)$)/i.test(path);
}
