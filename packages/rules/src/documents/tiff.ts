import type { PayloadFile } from "@weibel/codec";
import { ByteRanges } from "./byte-ranges.js";
import type { Condition } from "./condition.js";

// TIFF 6.0, section 2: a chain of directories, one for each page, whose tags point to the image data.

const COMPRESSION = 259;
const [FAX_GROUP_4, OLD_JPEG] = [4, 6];
/** The tags with the offsets and the lengths of strips, and those of tiles. */
const DATA_TAGS = [
  [273, 279],
  [324, 325],
] as const;
const RATIONAL = 5;
/** The bytes of one value, by field type. */
const WIDTHS = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8];

interface Layout {
  /** The bytes of an offset: 4, or 8 in a BigTIFF. */
  word: number;
  numberAt(bytes: Buffer, offset: number, width: number): number;
}

/** The directory of one page. */
export interface TiffDirectory {
  offset: number;
  /** The values of the tags that were asked for, and of those that lead to the image data. */
  tags: Map<number, number[]>;
  /** All its image data lies within the file. */
  isWhole: boolean;
  /** Where the file says which directory is the first, and which follows this one. */
  links: { first: number; next: number; width: number };
}

/** A TIFF is whole if every page, and all that the pages point to, lies within the file. */
export async function conditionOfTiff(file: PayloadFile): Promise<Condition> {
  let [pages, isFax] = [0, false];
  for await (const page of directoriesOfTiff(file, [COMPRESSION])) {
    if (!page?.isWhole) return "cut-off";
    pages += 1;
    isFax = page.tags.get(COMPRESSION)?.[0] === FAX_GROUP_4;
  }
  return isFax && pages === 1 ? "archival" : "plain";
}

/** Ends with `undefined` if the chain breaks off, or runs in a circle. */
export async function* directoriesOfTiff(
  file: PayloadFile,
  wanted: readonly number[],
): AsyncGenerator<TiffDirectory | undefined> {
  const ranges = new ByteRanges(file);
  const tags = [...wanted, ...DATA_TAGS.flat()];
  try {
    const head = await ranges.read(0, 16);
    if (!head) return yield undefined;
    const layout = layoutOf(head);
    const seen = new Set<number>();
    let offset = layout.numberAt(head, layout.word, layout.word);
    do {
      const isNew = offset > 0 && !seen.has(offset);
      const page = isNew ? await readPage(ranges, layout, offset, file.size, tags) : undefined;
      yield page;
      seen.add(offset);
      offset = page?.next ?? 0;
    } while (offset > 0);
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

/** Gives nothing for a directory that is not all there. */
async function readPage(
  ranges: ByteRanges,
  layout: Layout,
  offset: number,
  size: number,
  wanted: number[],
) {
  const { word, numberAt } = layout;
  const [countWidth, entryWidth] = [word === 8 ? 8 : 2, 4 + 2 * word];
  const count = await ranges.read(offset, countWidth);
  const length = count ? numberAt(count, 0, countWidth) * entryWidth : 0;
  const entries = await ranges.read(offset + countWidth, length + word);
  if (!entries) return undefined;

  const tags = new Map<number, number[]>();
  for (let at = 0; at < length; at += entryWidth) {
    const tag = numberAt(entries, at, 2);
    const type = numberAt(entries, at + 2, 2);
    const width = WIDTHS[type];
    if (!width || !wanted.includes(tag)) continue;
    const values = numberAt(entries, at + 4, word);
    const bytes =
      values * width <= word
        ? entries.subarray(at + 4 + word)
        : await ranges.read(numberAt(entries, at + 4 + word, word), values * width);
    if (!bytes) return undefined;
    const valueAt = (start: number) =>
      type === RATIONAL
        ? numberAt(bytes, start, 4) / numberAt(bytes, start + 4, 4)
        : numberAt(bytes, start, width);
    tags.set(
      tag,
      Array.from({ length: values }, (_, index) => valueAt(index * width)),
    );
  }
  const ends = DATA_TAGS.flatMap(([offsets, lengths]) =>
    (tags.get(offsets) ?? []).map((start, index) => start + (tags.get(lengths)?.[index] ?? 1)),
  );
  // The old form of JPEG may have one stream in place of strips.
  const hasData = ends.length > 0 || tags.get(COMPRESSION)?.[0] === OLD_JPEG;
  const isWhole = hasData && ends.every((end) => end <= size);
  const links = { first: word, next: offset + countWidth + length, width: word };
  return { offset, tags, isWhole, links, next: numberAt(entries, length, word) };
}
