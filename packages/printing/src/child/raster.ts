/** Rows of pixels from the top, each beginning with a new byte. Zero is black. */
export interface Raster {
  width: number;
  height: number;
  bits: 1 | 8;
  colours: 1 | 3;
  samples: Uint8Array;
}

/** About 200 dpi on A4. */
export const LONGEST_SIDE = 2400;
