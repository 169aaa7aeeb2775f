import { type Envelope, type Fault, type FileSource, files, readEnvelope } from "@weibel/codec";
import { judgeData, judgeEnvelope } from "@weibel/operations";
import { type Finding, fault } from "@weibel/rules";
import { type Config, type InboxFile, type LeftMail, readEch0090, whyLeft } from "@weibel/runtime";
import { words } from "@weibel/words";

export interface Pair {
  name: string;
  envelopeFile: InboxFile | undefined;
  dataFiles: InboxFile[];
}

export function filesOf({ envelopeFile, dataFiles }: Pair): InboxFile[] {
  return envelopeFile ? [...dataFiles, envelopeFile] : dataFiles;
}

export interface Verdict {
  /** Present if the envelope can be used. */
  envelope?: Envelope | undefined;
  /** Why the pair cannot be taken as it is. */
  faults: Fault[];
  /** What is wrong with an envelope that can be used all the same. */
  warnings?: Finding[];
  /** How long the files must stay unchanged before we act on this verdict. */
  patience: number;
  /** Of the payload, if that is small. */
  unpackedSize?: number | undefined;
  /** We may not read the files, so we cannot move them either. */
  locked?: boolean;
  /** The small files of a pair that is taken at once, so that the archive need not read them again. */
  contents?: ReadonlyMap<InboxFile, Buffer>;
}

const IN_TRANSIT = /\.(tmp|part|partial|filepart|crdownload)$/i;

/** Whether a pair is whole. For other people's mail, why it is theirs. */
export async function judgePair(pair: Pair, config: Config): Promise<Verdict | LeftMail> {
  const { grace, settle } = config.ingest;
  const { envelopeFile, dataFiles } = pair;
  const contents = new Map<InboxFile, Buffer>();
  async function sourceOf(file: InboxFile): Promise<FileSource> {
    const bytes = await bytesIfSmall(file);
    if (bytes) contents.set(file, bytes);
    return bytes ? { bytes } : file.path;
  }
  const read = envelopeFile?.readable
    ? await readEch0090(await sourceOf(envelopeFile), readEnvelope)
    : undefined;
  const left = read && whyLeft(read, config);
  if (left) return left;

  const { envelope, findings } = read ? judgeEnvelope(read) : {};
  const broken = (...faults: Fault[]): Verdict => ({ envelope, faults, patience: grace });
  if (filesOf(pair).some(({ readable }) => !readable)) {
    return { ...broken(fault("pair.unreadable", "", words.arrivals.locked)), locked: true };
  }
  if (!read) {
    return broken(fault("pair.no-envelope", "", words.arrivals.noEnvelope));
  }
  if (!envelope) return broken(...read.faults);
  const [data, ...more] = dataFiles;
  if (!data) {
    return broken(fault("pair.no-data", "", words.arrivals.noData));
  }
  if (more.length > 0) {
    return broken(fault("pair.several-data", "", words.arrivals.severalData));
  }

  const { format, cutOff, unpackedSize } = await judgeData(
    await sourceOf(data),
    envelope.messageType,
    config.limits,
  );
  if (cutOff) return broken(cutOff);
  // Nothing in a file of another format tells where it ends, so only time does.
  const patience = IN_TRANSIT.test(data.name) ? grace : format === "other" ? settle : 0;
  const verdict = {
    envelope,
    faults: [],
    warnings: read.value ? [] : findings,
    patience,
    unpackedSize,
  };
  return patience === 0 ? { contents, ...verdict } : verdict;
}

const SMALL_BYTES = 128 * 1024;

/** Nothing for a large file, or for one whose size has changed. */
async function bytesIfSmall({ path, size }: InboxFile): Promise<Buffer | undefined> {
  if (size > SMALL_BYTES) return undefined;
  const bytes = await files.readHead(path, size + 1);
  return bytes.length === size ? bytes : undefined;
}
