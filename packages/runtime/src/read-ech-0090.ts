import { open } from "node:fs/promises";
import { type Bound, readXml, UnreadableError, type XmlDocument } from "@weibel/codec";
import type { RawPath } from "./folder-names.js";

const ECH_0090_BYTES = 1024 * 1024;

/** An envelope or a receipt. A file that cannot be parsed gives faults, like one that is invalid. */
export async function readEch0090<T>(
  path: RawPath,
  read: (document: XmlDocument) => Bound<T>,
): Promise<Bound<T>> {
  const file = await open(path);
  try {
    const length = Math.min((await file.stat()).size, ECH_0090_BYTES);
    const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, 0);
    return read(readXml(buffer.subarray(0, bytesRead)));
  } catch (error) {
    if (!(error instanceof UnreadableError)) throw error;
    return { json: {}, value: undefined, faults: [error.fault] };
  } finally {
    await file.close();
  }
}
