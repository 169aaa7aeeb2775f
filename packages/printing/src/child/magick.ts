// ImageMagick brings libtiff and libjpeg as WebAssembly. It may read TIFFs and bare pixels, and no
// other of its formats, whatever a file claims to be.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import {
  AlphaAction,
  ColorSpace,
  ColorType,
  ConfigurationFiles,
  FilterType,
  type IMagickImage,
  initializeImageMagick,
  MagickColors,
  MagickError,
  MagickFormat,
  MagickGeometry,
  MagickImage,
  MagickReadSettings,
} from "@imagemagick/magick-wasm";
import { LONGEST_SIDE, type Raster } from "./raster.js";

const configuration = ConfigurationFiles.default;
configuration.policy.data = `<policymap>
  <policy domain="delegate" rights="none" pattern="*"/>
  <policy domain="coder" rights="none" pattern="*"/>
  <policy domain="coder" rights="read" pattern="{TIFF,TIFF64}"/>
  <policy domain="coder" rights="read|write" pattern="{GRAY,RGB}"/>
  <policy domain="coder" rights="write" pattern="JPEG"/>
</policymap>`;
const wasm = createRequire(import.meta.url).resolve("@imagemagick/magick-wasm/magick.wasm");
await initializeImageMagick(readFileSync(wasm), configuration);

/** libtiff only warns of these, and fills the rest of the line or the strip as it can. */
const LOSS = /premature|length mismatch|bad code|bad huffman|not enough data/i;
const UNKNOWN = /not ?(configured|implemented|supported)|can.?not handle|unsupported|unknown/i;

/** The first page of a TIFF, upright and with square pixels. `dots` is its resolution. */
export function decodeTiff(
  bytes: Uint8Array,
  isBilevel: boolean,
  dots: { x: number; y: number } | undefined,
): { raster: Raster; dotsPerInch: number | undefined; isDamaged: boolean } | "format" | "damaged" {
  using image = newImage();
  let isDamaged = false;
  image.onWarning = ({ error }) => {
    isDamaged ||= [error, ...error.relatedErrors].some(({ message }) => LOSS.test(message));
  };
  try {
    const settings = new MagickReadSettings({ format: MagickFormat.Tiff, frameCount: 1 });
    settings.setDefine(MagickFormat.Tiff, "ignore-layers", true);
    image.read(bytes, settings);
  } catch (error) {
    if (!(error instanceof MagickError)) throw error;
    return UNKNOWN.test(error.message) ? "format" : "damaged";
  }
  const { x = 1, y = 1 } = dots ?? {};
  const keepsPixels = isBilevel && Math.abs(x / y - 1) < 0.01;
  const density = keepsPixels ? x : resample(image, x, y);
  image.autoOrient();
  return { raster: rasterOf(image, keepsPixels ? 1 : 8), dotsPerInch: dots && density, isDamaged };
}

/** Each new pixel is the mean of those that it covers, so that no thin line vanishes. */
function resample(image: IMagickImage, across: number, down: number): number {
  const [wide, high] = [image.width / across, image.height / down];
  const density = Math.min(Math.max(across, down), LONGEST_SIDE / Math.max(wide, high));
  const size = new MagickGeometry(Math.round(wide * density) || 1, Math.round(high * density) || 1);
  size.ignoreAspectRatio = true;
  if (size.width !== image.width || size.height !== image.height)
    image.resize(size, FilterType.Box);
  return density;
}

function rasterOf(image: IMagickImage, bits: 1 | 8): Raster {
  const colours = bits === 1 || image.colorSpace === ColorSpace.Gray ? 1 : 3;
  if (colours === 3) image.colorSpace = ColorSpace.sRGB;
  if (image.hasAlpha) {
    image.backgroundColor = MagickColors.White;
    image.alpha(AlphaAction.Remove);
  }
  image.depth = bits;
  const samples = image.write(formatOf(colours), (data) => data.slice());
  return { width: image.width, height: image.height, bits, colours, samples };
}

export function toJpeg({ width, height, colours, samples }: Raster): Uint8Array {
  using image = newImage();
  image.read(
    samples,
    new MagickReadSettings({ format: formatOf(colours), width, height, depth: 8 }),
  );
  image.quality = 85;
  // Or it would write a page without colour as grey, which the PDF does not expect.
  image.settings.colorType = colours === 1 ? ColorType.Grayscale : ColorType.TrueColor;
  return image.write(MagickFormat.Jpeg, (data) => data.slice());
}

function newImage(): IMagickImage & Disposable {
  const image = MagickImage.create();
  return Object.assign(image, { [Symbol.dispose]: () => image.dispose() });
}

const formatOf = (colours: 1 | 3) => (colours === 1 ? MagickFormat.Gray : MagickFormat.Rgb);
