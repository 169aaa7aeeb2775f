import { directoriesOfTiff, type TiffDirectory } from "@weibel/rules";
import { imageEntries, writeImage } from "./image.js";
import type { ObjectWriter } from "./object-writer.js";
import { type Input, type Omitted, omitted, type Part, type Scan } from "./protocol.js";

/** The tags of TIFF 6.0 that say whether a page need be decoded, and may be. */
const TAGS = {
  subfileType: 254,
  width: 256,
  height: 257,
  bits: 258,
  compression: 259,
  photometric: 262,
  fillOrder: 266,
  stripOffsets: 273,
  orientation: 274,
  samples: 277,
  stripLengths: 279,
  xResolution: 282,
  yResolution: 283,
  group4Options: 293,
  resolutionUnit: 296,
  tileWidth: 322,
  tileHeight: 323,
} as const;

const GROUP_4 = 4;
const BLACK_IS_ZERO = 1;
const CENTIMETRE = 3;

/** Each is judged by its tags before any memory is set aside for it. */
export async function pagesOfTiff({ bytes, pixels }: Input): Promise<(TiffPage | Omitted)[]> {
  const pages: (TiffPage | undefined)[] = [];
  for await (const directory of directoriesOfTiff(fileOf(bytes), Object.values(TAGS)))
    pages.push(directory && new TiffPage(bytes, directory));
  // Some scanners put a thumbnail beside each page.
  const hasFullSize = pages.some((page) => page && !page.isThumbnail);
  return pages
    .filter((page) => !(hasFullSize && page?.isThumbnail))
    .map((page) => (page ? (page.whyOmitted(pixels) ?? page) : omitted("damaged")));
}

export function fileOf(bytes: Buffer) {
  async function* read() {
    yield bytes;
  }
  return { path: "", index: 0, size: bytes.length, read };
}

export async function* partsOfTiff(input: Input, writer: ObjectWriter): AsyncGenerator<Part> {
  for (const page of await pagesOfTiff(input))
    yield* page.kind === "omitted" ? [page] : await page.write(writer);
}

class TiffPage {
  readonly kind = "tiff";
  readonly #bytes: Buffer;
  readonly #directory: TiffDirectory;

  constructor(bytes: Buffer, directory: TiffDirectory) {
    this.#bytes = bytes;
    this.#directory = directory;
  }

  #tag(name: keyof typeof TAGS, otherwise = 0): number {
    return this.#directory.tags.get(TAGS[name])?.[0] ?? otherwise;
  }

  get isThumbnail(): boolean {
    return this.#tag("subfileType") % 2 === 1;
  }

  get #isBilevel(): boolean {
    const isOneBit = this.#tag("bits", 1) === 1 && this.#tag("samples", 1) === 1;
    return isOneBit && this.#tag("photometric") <= BLACK_IS_ZERO;
  }

  /** Programs that do not know the resolution write 0, 1 or 72. */
  get #dots(): { x: number; y: number } | undefined {
    const perInch = this.#tag("resolutionUnit") === CENTIMETRE ? 2.54 : 1;
    const [x, y] = [this.#tag("xResolution") * perInch, this.#tag("yResolution") * perInch];
    return [x, y].every((dots) => dots > 72 && dots < 10_000) ? { x, y } : undefined;
  }

  whyOmitted(pixels: number): Omitted | undefined {
    const area = this.#tag("width") * this.#tag("height");
    if (!(area > 0) || !this.#directory.isWhole) return omitted("damaged");
    const tile = this.#tag("tileWidth") * this.#tag("tileHeight");
    return Math.max(area, tile) > pixels ? omitted("size") : undefined;
  }

  /** A page that is decoded in part is followed by a notice. */
  async write(writer: ObjectWriter): Promise<Part[]> {
    const fax = this.#asFax(writer);
    if (fax) return [fax];
    const decoded = await this.decode();
    if (typeof decoded === "string") return [omitted(decoded)];
    const { raster, dotsPerInch, isDamaged } = decoded;
    const object = await writeImage(raster, writer);
    const { width, height } = raster;
    const scan = { kind: "scan", object, width, height, dotsPerInch } as const;
    return isDamaged ? [scan, omitted("damaged")] : [scan];
  }

  /** One plain strip of group 4, as most scanners write it, goes into a PDF as it is (7.4.6 there). */
  #asFax(writer: ObjectWriter): Scan | undefined {
    const [width, height] = [this.#tag("width"), this.#tag("height")];
    const [start, length] = [this.#tag("stripOffsets"), this.#tag("stripLengths")];
    const dots = this.#dots;
    const isPlain =
      this.#tag("compression") === GROUP_4 &&
      this.#isBilevel &&
      this.#tag("group4Options") === 0 &&
      this.#tag("orientation", 1) === 1 &&
      (!dots || Math.abs(dots.x / dots.y - 1) < 0.01);
    const isOneStrip =
      this.#directory.tags.get(TAGS.stripOffsets)?.length === 1 && this.#tag("tileWidth") === 0;
    // Even a white row takes a bit, so a shorter length is wrong. libtiff then finds the right one.
    if (!isPlain || !isOneStrip || length * 8 < height) return undefined;
    const strip = this.#bytes.subarray(start, start + length);
    const isInverted = this.#tag("photometric") === BLACK_IS_ZERO;
    const coding = `/DecodeParms<</K -1/Columns ${width}/Rows ${height}/BlackIs1 ${isInverted}>>`;
    const object = writer.add(
      `${imageEntries({ width, height, bits: 1, colours: 1 })}/Filter/CCITTFaxDecode${coding}`,
      this.#tag("fillOrder", 1) === 1 ? strip : strip.map(withBitsReversed),
    );
    return { kind: "scan", object, width, height, dotsPerInch: dots?.x };
  }

  /** The decoder is shown this page as the only one, so that no fault of another troubles it. */
  async decode() {
    const { decodeTiff } = await import("./magick.js");
    const { offset, links } = this.#directory;
    const bytes = this.#bytes;
    const pointer = Buffer.alloc(links.width);
    pointer.writeUInt32LE(offset);
    bytes.set(bytes.toString("latin1", 0, 2) === "II" ? pointer : pointer.reverse(), links.first);
    bytes.fill(0, links.next, links.next + links.width);
    return decodeTiff(bytes, this.#isBilevel, this.#dots);
  }
}

function withBitsReversed(byte: number): number {
  let reversed = 0;
  for (let bit = 0; bit < 8; bit++) reversed = (reversed << 1) | ((byte >> bit) & 1);
  return reversed;
}
