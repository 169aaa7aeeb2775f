import {
  type Bound,
  type FileSource,
  readXml,
  UnreadableError,
  WindowedFile,
  type XmlDocument,
} from "@weibel/codec";

const ECH_0090_BYTES = 1024 * 1024;

/** An envelope or a receipt. A file that cannot be parsed gives faults, like one that is invalid. */
export async function readEch0090<T>(
  source: FileSource,
  read: (document: XmlDocument) => Bound<T>,
): Promise<Bound<T>> {
  const bytes = await WindowedFile.with(source, (file) => file.range(0, ECH_0090_BYTES));
  try {
    return read(readXml(bytes));
  } catch (error) {
    if (!(error instanceof UnreadableError)) throw error;
    return { json: {}, value: undefined, faults: [error.fault] };
  }
}
