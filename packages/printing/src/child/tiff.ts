import UTIF from "utif2";
import { type Fax, type Omitted, omitted, type Scan } from "./protocol.js";
import { bilevelScan, resampledScan } from "./raster.js";

/** The tags of TIFF 6.0, as the decoder names them. */
const TAGS = {
  subfileType: "t254",
  width: "t256",
  height: "t257",
  bits: "t258",
  compression: "t259",
  photometric: "t262",
  fillOrder: "t266",
  stripOffsets: "t273",
  orientation: "t274",
  samples: "t277",
  stripLengths: "t279",
  xResolution: "t282",
  yResolution: "t283",
  planes: "t284",
  resolutionUnit: "t296",
  tileWidth: "t322",
  tileHeight: "t323",
  tileOffsets: "t324",
  tileLengths: "t325",
  sampleFormat: "t339",
} as const;

const GROUP_4 = 4;
const FAX = [2, 3, GROUP_4];
const JPEG = 7;
/** None, LZW, the two codes of Deflate, and PackBits. */
const LOSSLESS = [1, 5, 8, 32946, 32773];
const [WHITE_IS_ZERO, BLACK_IS_ZERO, RGB, PALETTE, YCBCR] = [0, 1, 2, 3, 6];
/** As `photometric samples×bits`. The decoder gives a blank or a garbled page for others, and no error. */
const LAYOUTS = [
  ...["1×1", "1×4", "1×8", "1×16"].map((layout) => `${WHITE_IS_ZERO} ${layout}`),
  ...["1×1", "1×2", "1×8", "1×16"].map((layout) => `${BLACK_IS_ZERO} ${layout}`),
  ...["3×8", "4×8", "3×16", "4×16"].map((layout) => `${RGB} ${layout}`),
  ...["1×1", "1×2", "1×4", "1×8"].map((layout) => `${PALETTE} ${layout}`),
];
const BIG_TIFF = 43;
const CENTIMETRE = 3;

type Tag = keyof typeof TAGS;

function valuesOf(page: UTIF.IFD, tag: Tag): number[] {
  const values = page[TAGS[tag]];
  // A resolution is a fraction.
  const toNumber = (value: unknown) => (Array.isArray(value) ? value[0] / value[1] : Number(value));
  return typeof values === "object" ? Array.from<unknown, number>(values, toNumber) : [];
}

const tagsOf =
  (page: UTIF.IFD) =>
  (name: Tag, otherwise = 0) =>
    valuesOf(page, name)[0] ?? otherwise;

/** `isPlain` says that it is black and white, upright, and has square pixels. */
function lookOf(page: UTIF.IFD) {
  const tag = tagsOf(page);
  const perInch = tag("resolutionUnit") === CENTIMETRE ? 2.54 : 1;
  const [x, y] = [tag("xResolution") * perInch, tag("yResolution") * perInch];
  // Programs that do not know the resolution write 0, 1 or 72.
  const isStated = [x, y].every((dots) => dots > 72 && dots < 10_000);
  const isBilevel = tag("bits", 1) === 1 && tag("photometric") !== PALETTE;
  const isUpright = tag("orientation", 1) === 1 && (!isStated || Math.abs(x / y - 1) < 0.01);
  return { dotsPerInch: isStated ? { x, y } : undefined, isPlain: isBilevel && isUpright };
}

function withBitsReversed(byte: number): number {
  let reversed = 0;
  for (let bit = 0; bit < 8; bit++) reversed = (reversed << 1) | ((byte >> bit) & 1);
  return reversed;
}

/** The pages of a TIFF. Each is judged by its tags before any memory is set aside for it. */
export class Tiff {
  readonly #buffer: ArrayBuffer;
  readonly #pages: (UTIF.IFD | undefined)[];
  readonly #pixels: number;

  constructor(bytes: Uint8Array, pixels: number) {
    // The decoder takes offsets from the start of the underlying buffer, so it gets one of its own.
    this.#buffer = Uint8Array.from(bytes).buffer;
    this.#pixels = pixels;
    const isBig = bytes[2] === BIG_TIFF || bytes[3] === BIG_TIFF;
    const directories = isBig ? [] : UTIF.decode(this.#buffer);
    // Some scanners put a thumbnail beside each page.
    const pages = directories.filter((page) => (valuesOf(page, "subfileType")[0] ?? 0) % 2 === 0);
    this.#pages = isBig ? [undefined] : pages.length > 0 ? pages : directories;
  }

  get pages(): number {
    return this.#pages.length;
  }

  whyOmitted(index: number): Omitted | null {
    const page = this.#pages[index];
    if (!page) return omitted("format");
    const tag = tagsOf(page);
    const area = tag("width") * tag("height");
    if (!(area > 0) || !this.#holdsDataOf(page)) return omitted("damaged");
    if (Math.max(area, tag("tileWidth") * tag("tileHeight")) > this.#pixels) return omitted("size");

    const [compression, samples] = [tag("compression", 1), tag("samples", 1)];
    const isJpeg = compression === JPEG;
    const photometric = isJpeg && tag("photometric") === YCBCR ? RGB : tag("photometric");
    const isKnown =
      [...FAX, JPEG, ...LOSSLESS].includes(compression) &&
      LAYOUTS.includes(`${photometric} ${samples}×${tag("bits", 1)}`) &&
      (samples === 1 || tag("planes", 1) === 1) &&
      (FAX.includes(compression) || tag("fillOrder", 1) === 1) &&
      tag("sampleFormat", 1) === 1;
    return isKnown ? null : omitted("format");
  }

  /** Gives nothing unless the page is one plain strip of group 4, as most scanners write it. */
  asFax(index: number): Fax | undefined {
    const page = this.#pages[index];
    if (!page || this.whyOmitted(index)) return undefined;
    const tag = tagsOf(page);
    const { dotsPerInch, isPlain } = lookOf(page);
    const isOneStrip = valuesOf(page, "stripOffsets").length === 1 && tag("stripLengths") > 0;
    if (tag("compression") !== GROUP_4 || !isPlain || !isOneStrip || tag("tileWidth")) {
      return undefined;
    }
    const strip = new Uint8Array(this.#buffer, tag("stripOffsets"), tag("stripLengths"));
    return {
      kind: "fax",
      width: tag("width"),
      height: tag("height"),
      dotsPerInch: dotsPerInch?.x,
      isInverted: tag("photometric") === BLACK_IS_ZERO,
      bytes: tag("fillOrder", 1) === 1 ? strip.slice() : strip.map(withBitsReversed),
    };
  }

  decode(index: number): Scan | Omitted {
    const omission = this.whyOmitted(index);
    const directory = this.#pages[index];
    if (omission || !directory) return omission ?? omitted("format");
    try {
      // The decoder hangs the pixels on the directory. On a copy, they are freed with the page.
      return this.#scanOf({ ...directory });
    } catch {
      return omitted("damaged");
    }
  }

  #scanOf(page: UTIF.IFD): Scan {
    const tag = tagsOf(page);
    // The decoder gives three colours for a grey JPEG too, and sets aside only what the tags ask for.
    if (tag("compression") === JPEG && tag("photometric") === BLACK_IS_ZERO) {
      Object.assign(page, { [TAGS.photometric]: [RGB], [TAGS.samples]: [3] });
    }
    UTIF.decodeImage(this.#buffer, page);
    const { dotsPerInch, isPlain } = lookOf(page);
    const source = { width: page.width, height: page.height, dotsPerInch };
    return isPlain
      ? bilevelScan(source, page.data, tag("photometric") === WHITE_IS_ZERO)
      : resampledScan(source, UTIF.toRGBA8(page), tag("orientation", 1));
  }

  #holdsDataOf(page: UTIF.IFD): boolean {
    const isTiled = TAGS.tileWidth in page;
    const offsets = valuesOf(page, isTiled ? "tileOffsets" : "stripOffsets");
    const lengths = valuesOf(page, isTiled ? "tileLengths" : "stripLengths");
    const fits = (start: number, i: number) => start + (lengths[i] ?? 1) <= this.#buffer.byteLength;
    return offsets.length > 0 && offsets.every(fits);
  }
}
