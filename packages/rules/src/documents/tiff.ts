import type { PayloadFile } from "@weibel/codec";
import { ByteRanges } from "./byte-ranges.js";
import type { Condition } from "./condition.js";

// TIFF 6.0, section 2: a chain of directories, one for each page, whose tags point to the image data.

const COMPRESSION = 259;
const FAX_GROUP_4 = 4;
/** The tags with the offsets and the lengths of strips, and those of tiles. */
const DATA_TAGS = [
  [273, 279],
  [324, 325],
] as const;
const NEEDED_TAGS: readonly number[] = [COMPRESSION, ...DATA_TAGS.flat()];
/** The bytes of one value, by field type. */
const WIDTHS = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8];

interface Layout {
  /** The bytes of an offset: 4, or 8 in a BigTIFF. */
  word: number;
  numberAt(bytes: Buffer, offset: number, width: number): number;
}

/** A TIFF is whole if every page, and all that the pages point to, lies within the file. */
export async function conditionOfTiff(file: PayloadFile): Promise<Condition> {
  const ranges = new ByteRanges(file);
  try {
    const head = await ranges.read(0, 16);
    if (!head) return "cut-off";
    const layout = layoutOf(head);
    const seen = new Set<number>();
    let isFax = false;
    let offset = layout.numberAt(head, layout.word, layout.word);
    do {
      const page = offset > 0 && (await readPage(ranges, layout, offset, file.size));
      if (!page || seen.has(offset)) return "cut-off";
      seen.add(offset);
      isFax = page.compression === FAX_GROUP_4;
      offset = page.next;
    } while (offset > 0);
    return isFax && seen.size === 1 ? "archival" : "plain";
  } finally {
    await ranges.close();
  }
}

function layoutOf(head: Buffer): Layout {
  const isLittle = head.toString("latin1", 0, 2) === "II";
  const numberAt: Layout["numberAt"] = (bytes, offset, width) => {
    if (width === 8)
      return Number(isLittle ? bytes.readBigUInt64LE(offset) : bytes.readBigUInt64BE(offset));
    return isLittle ? bytes.readUIntLE(offset, width) : bytes.readUIntBE(offset, width);
  };
  return { word: numberAt(head, 2, 2) === 43 ? 8 : 4, numberAt };
}

/** Gives nothing for a page that is not all there. */
async function readPage(ranges: ByteRanges, layout: Layout, offset: number, size: number) {
  const { word, numberAt } = layout;
  const [countWidth, entryWidth] = [word === 8 ? 8 : 2, 4 + 2 * word];
  const count = await ranges.read(offset, countWidth);
  const length = count ? numberAt(count, 0, countWidth) * entryWidth : 0;
  const entries = await ranges.read(offset + countWidth, length + word);
  if (!entries) return undefined;

  const tags = new Map<number, number[]>();
  for (let at = 0; at < length; at += entryWidth) {
    const tag = numberAt(entries, at, 2);
    const width = WIDTHS[numberAt(entries, at + 2, 2)];
    if (!width || !NEEDED_TAGS.includes(tag)) continue;
    const values = numberAt(entries, at + 4, word);
    const bytes =
      values * width <= word
        ? entries.subarray(at + 4 + word)
        : await ranges.read(numberAt(entries, at + 4 + word, word), values * width);
    if (!bytes) return undefined;
    tags.set(
      tag,
      Array.from({ length: values }, (_, index) => numberAt(bytes, index * width, width)),
    );
  }
  const ends = DATA_TAGS.flatMap(([offsets, lengths]) =>
    (tags.get(offsets) ?? []).map((start, index) => start + (tags.get(lengths)?.[index] ?? 1)),
  );
  if (ends.length === 0 || ends.some((end) => end > size)) return undefined;
  return { compression: tags.get(COMPRESSION)?.[0], next: numberAt(entries, length, word) };
}
