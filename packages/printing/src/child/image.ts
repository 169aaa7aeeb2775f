import { deflateSync } from "node:zlib";
import type { ObjectWriter } from "./object-writer.js";
import type { Raster } from "./raster.js";

/** Text and drawings deflate to less than this. The grain of paper and photographs does not. */
const LARGEST_LOSSLESS = 768 * 1024;

/** Adds an image to the print, and gives its number. */
export async function writeImage(raster: Raster, writer: ObjectWriter): Promise<number> {
  const deflated = deflateSync(raster.samples, { level: 3 });
  if (raster.bits === 1 || deflated.length <= LARGEST_LOSSLESS) {
    return writer.add(`${imageEntries(raster)}/Filter/FlateDecode`, deflated);
  }
  const { toJpeg } = await import("./magick.js");
  return writer.add(`${imageEntries(raster)}/Filter/DCTDecode`, toJpeg(raster));
}

/** ISO 32000-1, 8.9.5. */
export function imageEntries({ width, height, bits, colours }: Omit<Raster, "samples">): string {
  const space = colours === 1 ? "DeviceGray" : "DeviceRGB";
  return `/Subtype/Image/Width ${width}/Height ${height}/BitsPerComponent ${bits}/ColorSpace/${space}`;
}
