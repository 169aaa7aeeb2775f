import { createReadStream, type PathLike } from "node:fs";
import { type Fault, UnreadableError } from "./fault.js";
import type { Limits } from "./limits.js";
import type { PayloadFormat } from "./payload.js";
import { XmlReader } from "./xml/reader.js";
import { checkZipEnd } from "./zip/reader.js";

/**
 * Why a zip or XML file looks cut off. Both formats have a recognisable end, which tells a file
 * that is still being written from a whole one. Other faults are left to the full check.
 */
export async function findCutOff(
  path: PathLike,
  format: Exclude<PayloadFormat, "other">,
  limits: Limits,
): Promise<Fault | undefined> {
  try {
    if (format === "zip") await checkZipEnd(path);
    else await skim(path, limits);
    return undefined;
  } catch (error) {
    if (!(error instanceof UnreadableError)) throw error;
    const cutOff = ["zip.unreadable", "xml.malformed", "xml.encoding"].includes(error.fault.rule);
    return cutOff ? error.fault : undefined;
  }
}

async function skim(path: PathLike, limits: Limits): Promise<void> {
  const reader = new XmlReader({ limits, take: () => true });
  for await (const chunk of createReadStream(path)) reader.write(chunk);
  reader.end();
}
