import { type Text, words } from "@weibel/words";
import { UnreadableError } from "../fault.js";
import { createDecoder, type Decoder, sniffUnicode } from "../text-encoding.js";

/** Enough to hold any XML declaration. */
export const HEAD_BYTES = 256;

export interface XmlEncoding {
  /** The WHATWG name, such as `utf-8`. */
  encoding: string;
  bom: boolean;
}

const declaration = /^\s*<\?xml[^>]*?\sencoding\s*=\s*["']([\w.:-]+)["']/;

/** XML 1.0, appendix F: the first bytes decide, then the declaration, then UTF-8. */
export function detectEncoding(head: Buffer): XmlEncoding {
  const sniffed = sniffUnicode(head);
  if (sniffed) return sniffed;
  const declared = declaration.exec(head.toString("latin1", 0, HEAD_BYTES))?.[1]?.toLowerCase();
  // A declaration that reads as ASCII is not in UTF-16, whatever it says; .NET writes these.
  const encoding = declared === undefined || declared.startsWith("utf-16") ? "utf-8" : declared;
  return { encoding, bom: false };
}

export function xmlDecoder({ encoding }: XmlEncoding): Decoder {
  const decoder = orUnreadable(
    () => createDecoder(encoding),
    () => words.xml.unknownEncoding,
  );
  const advice = () => words.xml.wrongEncoding({ encoding: encoding.toUpperCase() });
  return {
    write: (bytes) => orUnreadable(() => decoder.write(bytes), advice),
    end: () => orUnreadable(() => decoder.end(), advice),
  };
}

function orUnreadable<T>(attempt: () => T, advice: () => Text): T {
  try {
    return attempt();
  } catch {
    throw new UnreadableError("xml.encoding", advice());
  }
}
