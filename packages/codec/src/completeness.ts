import type { PathLike } from "node:fs";
import { type Fault, UnreadableError } from "./fault.js";
import type { Limits } from "./limits.js";
import { formatOf, type PayloadFormat } from "./payload.js";
import { type FileSource, WINDOW_BYTES, WindowedFile } from "./windowed-file.js";
import { XmlReader } from "./xml/reader.js";
import { checkZipEnd, unpackedSizeOf } from "./zip/reader.js";

type KnownFormat = Exclude<PayloadFormat, "other">;

/**
 * Why a zip or XML file looks cut off. Both formats have a recognisable end, which tells a file
 * that is still being written from a whole one. Other faults are left to the full check.
 */
export function findCutOff(path: PathLike, format: KnownFormat, limits: Limits) {
  return WindowedFile.with(path, (file) => cutOffIn(file, format, limits));
}

/** `sniffPayload` and `findCutOff`, with one opening of the file. Up to `weighUpTo`, also its unpacked size. */
export function surveyPayload(source: FileSource, limits: Limits, weighUpTo = 0) {
  return WindowedFile.with(source, async (file) => {
    const format = await formatOf(file);
    const cutOff = format === "other" ? undefined : await cutOffIn(file, format, limits);
    const { size } = file;
    if (size > weighUpTo) return { format, size, cutOff };
    return {
      format,
      size,
      cutOff,
      unpackedSize: format === "zip" ? await unpackedSizeOf(file) : size,
    };
  });
}

async function cutOffIn(
  file: WindowedFile,
  format: KnownFormat,
  limits: Limits,
): Promise<Fault | undefined> {
  try {
    if (format === "zip") await checkZipEnd(file);
    else await skim(file, limits);
    return undefined;
  } catch (error) {
    if (!(error instanceof UnreadableError)) throw error;
    const cutOff = ["zip.unreadable", "xml.malformed", "xml.encoding"].includes(error.fault.rule);
    return cutOff ? error.fault : undefined;
  }
}

async function skim(file: WindowedFile, limits: Limits): Promise<void> {
  const reader = new XmlReader({ limits, take: () => true });
  for (let at = 0; at < file.size; at += WINDOW_BYTES)
    reader.write(await file.range(at, WINDOW_BYTES));
  reader.end();
}
