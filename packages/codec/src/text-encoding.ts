import { isUtf8 } from "node:buffer";
import { inEnglish, words } from "@weibel/words";
import { iconv } from "./on-demand.js";

/** Turns bytes into text chunk by chunk, and throws on bytes that the encoding does not have. */
export interface Decoder {
  write(bytes: Uint8Array): string;
  end(): string;
}

/** The encoding that a byte-order mark names, or that the zero bytes of UTF-16 give away. */
export function sniffUnicode(head: Uint8Array): { encoding: string; bom: boolean } | undefined {
  const [first, second, third] = head;
  if (first === 0xef && second === 0xbb && third === 0xbf) return { encoding: "utf-8", bom: true };
  if (first === 0xff && second === 0xfe) return { encoding: "utf-16le", bom: true };
  if (first === 0xfe && second === 0xff) return { encoding: "utf-16be", bom: true };
  if (first && second === 0) return { encoding: "utf-16le", bom: false };
  if (first === 0 && second) return { encoding: "utf-16be", bom: false };
  return undefined;
}

/** Throws a RangeError for a label that names no encoding. */
export function createDecoder(label: string): Decoder {
  if (label === "utf-8") return utf8Decoder();
  const native = new TextDecoder(label, { fatal: true });
  if (native.encoding !== "windows-1252") {
    return { write: (bytes) => native.decode(bytes, { stream: true }), end: () => native.decode() };
  }
  // Node 20 decodes Windows-1252 as Latin-1, which turns € and ’ into control characters.
  return { write: (bytes) => iconv().decode(Buffer.from(bytes), "windows-1252"), end: () => "" };
}

/** A streaming TextDecoder is slow to make, and needless until a chunk ends inside a character. */
function utf8Decoder(): Decoder {
  let streaming: InstanceType<typeof TextDecoder> | undefined;
  let begun = false;
  return {
    write(bytes) {
      if (!streaming && !isUtf8(bytes))
        streaming = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
      const text =
        streaming?.decode(bytes, { stream: true }) ??
        Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString();
      const marked = !begun && text.startsWith("\ufeff");
      begun ||= text !== "";
      return marked ? text.slice(1) : text;
    },
    end: () => streaming?.decode() ?? "",
  };
}

/** Whether the bytes have an accented letter as UTF-8 writes it, which Windows-1252 would garble. */
export function hasUtf8Letter(bytes: Uint8Array): boolean {
  return /\xc3[\x84-\xbc]/.test(Buffer.from(bytes).toString("latin1"));
}

/** For small files that declare nothing, such as JSON and YAML: Unicode, else Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const unmarked = isUtf8(bytes) || hasUtf8Letter(bytes) ? "utf-8" : "windows-1252";
  const decoder = createDecoder(sniffUnicode(bytes)?.encoding ?? unmarked);
  try {
    return decoder.write(bytes) + decoder.end();
  } catch {
    throw new EncodingError(inEnglish(words.xml.mixedEncodings));
  }
}

export class EncodingError extends Error {
  override name = "EncodingError";
  readonly text = words.xml.mixedEncodings;
}
