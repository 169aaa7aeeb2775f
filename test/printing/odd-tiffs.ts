import { pdfWith, writing } from "./odd-pdfs.js";
import { picturesOfPdf, through } from "./pictures.js";
import { tiffOf } from "./scans.js";

export const SIZE = { width: 300, height: 150 };
const DPI = { 282: [144, 1], 283: [144, 1] };
const TEXT = `${writing("70 Prozent")} 200 20 60 20 re f`;

const bitsOf = (bytes) => [...bytes].map((byte) => byte.toString(2).padStart(8, "0")).join("");
const bytesOf = (bits) =>
  bits.match(/.{1,8}/g).map((byte) => Number.parseInt(byte.padEnd(8, "0"), 2));
const reversed = (text) => [...text].reverse().join("");

/** LZW as it was before TIFF 6.0, with the lowest bit first. Each byte is a code of its own. */
function oldLzw(bytes) {
  const [CLEAR, END] = [256, 257];
  const codes = [...bytes].flatMap((byte, at) => (at % 200 === 0 ? [CLEAR, byte] : [byte]));
  const bits = [...codes, END].map((code) => reversed(code.toString(2).padStart(9, "0"))).join("");
  return bits.match(/.{1,8}/g).map((byte) => Number.parseInt(reversed(byte), 2));
}

/** One page in many codings, as `{ name: [bytes, a TIFF that shows the same if libtiff 4.5 cannot] }`. */
export async function oddTiffs() {
  const coloured = pdfWith({ content: `0.9 0 0 rg ${TEXT} 0 0 0.9 rg 200 100 60 20 re f` });
  const [{ rgb }] = await picturesOfPdf(coloured, "-aa", "no");
  const grey = rgb.filter((_, at) => at % 3 === 1);
  const packed = (bits) => {
    const digits = [...grey].map((value) => (value >> (8 - bits)).toString(2).padStart(bits, "0"));
    return digits
      .join("")
      .match(new RegExp(`.{${SIZE.width * bits}}`, "g"))
      .flatMap(bytesOf);
  };
  const tiff = (data, tags) =>
    tiffOf([{ ...SIZE, data: Buffer.from(data) }], { tags: { ...DPI, ...tags } });
  const RGB = { 262: 2, 277: 3 };
  const [bilevel, colour] = [tiff(packed(1), { 258: 1 }), tiff(rgb, RGB)];
  const recoded = async (bytes, options) =>
    (await through(bytes, "tiffcp", "-L", ...options.split(" "), "in", "out")).files[0];
  /** libtiff writes the data first, and the directory behind it. */
  const stripOf = async (options) => {
    const bytes = await recoded(bilevel, `-r 9999 ${options}`);
    return bytes.subarray(8, bytes.readUInt32LE(4));
  };
  const [jpeg] = (await through(coloured, "pdftoppm", "-r", "72", "-aa", "no", "-jpeg", "in", "a"))
    .files;
  const unmarked = bytesOf(bitsOf(await stripOf("-c g3:1d")).replaceAll("000000000001", ""));
  const opaque = [...rgb].flatMap((value, at) => (at % 3 === 2 ? [value, 255] : [value]));
  const inks = [...rgb].flatMap((value, at) => (at % 3 === 2 ? [255 - value, 0] : [255 - value]));

  return {
    "fax in one strip": [await recoded(bilevel, "-r 9999 -c g4")],
    "fax in many strips": [await recoded(bilevel, "-r 16 -c g4")],
    "fax with a byte count of zero": [tiff(await stripOf("-c g4"), { 258: 1, 259: 4, 279: 0 })],
    "fax without line marks": [tiff(unmarked, { 258: 1, 259: 3 }), bilevel],
    "PackBits with the lowest bit first": [await recoded(bilevel, "-c packbits -f lsb2msb")],
    "grey of four bits": [tiff(packed(4), { 258: 4 })],
    "old LZW": [tiff(oldLzw(grey), { 259: 5 })],
    "old JPEG": [tiff(jpeg, { 259: 6, 262: 6, 277: 3, 512: 1, 513: "data", 514: jpeg.length })],
    "JPEG in grey where zero is white": [
      await recoded(
        tiff(
          grey.map((value) => 255 - value),
          { 262: 0 },
        ),
        "-c jpeg -r 16",
      ),
    ],
    "JPEG in RGB": [await recoded(colour, "-c jpeg:r -r 16")],
    "JPEG in YCbCr": [await recoded(colour, "-c jpeg:95 -r 16")],
    "JPEG with alpha": [await recoded(tiff(opaque, { 262: 2, 277: 4, 338: 2 }), "-c jpeg:r -r 16")],
    "colours in planes": [await recoded(colour, "-p separate -c lzw")],
    CMYK: [tiff(inks, { 262: 5, 277: 4 })],
    BigTIFF: [await recoded(colour, "-8 -c zip")],
  };
}
