import { execFile } from "node:child_process";
import { readdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { optionalProgram } from "../api/programs.js";
import { scratchFolder } from "../support/scratch.js";

// Poppler and libtiff are the judges of what a page looks like. A picture is `{ width, height, rgb }`.

export const lacksJudges = ["pdftoppm", "tiff2rgba", "qpdf"].some(
  (name) => optionalProgram(name).skip,
);

/** Runs a program on the file `in`. Gives what it has written, by name, and `stdout` and `stderr`. */
export async function through(bytes, program, ...args) {
  const cwd = await scratchFolder();
  await writeFile(join(cwd, "in"), bytes);
  const output = await promisify(execFile)(program, args, { cwd, maxBuffer: 1e8 });
  const names = (await readdir(cwd)).filter((name) => name !== "in").sort();
  const files = await Promise.all(names.map((name) => readFile(join(cwd, name))));
  return { ...output, files };
}

export async function picturesOfPdf(bytes, ...options) {
  const { files } = await through(bytes, "pdftoppm", "-r", "72", ...options, "in", "page");
  return files.map((ppm) => {
    const [width, height] = ppm.toString("latin1", 3, 20).split(/\s/).map(Number);
    return { width, height, rgb: ppm.subarray(-width * height * 3) };
  });
}

export async function pictureOfTiff(bytes, { width, height }) {
  const { files } = await through(
    bytes,
    "tiff2rgba",
    "-n",
    "-c",
    "none",
    "-r",
    "9999",
    "in",
    "out",
  );
  return { width, height, rgb: files[0].subarray(8, 8 + width * height * 3) };
}

/** The text of each page, with any run of white space as one space. */
export async function popplerTexts(bytes) {
  const { stdout } = await through(bytes, "pdftotext", "-raw", "in", "-");
  return stdout
    .split("\f")
    .slice(0, -1)
    .map((text) => text.replace(/\s+/g, " ").trim());
}

export function cropped({ width: whole, rgb }, { left, top, width, height }) {
  const row = (y) => rgb.subarray(((top + y) * whole + left) * 3).subarray(0, width * 3);
  return { width, height, rgb: Buffer.concat(Array.from({ length: height }, (_, y) => row(y))) };
}

/** How many pixels of either picture have none of a like colour within `reach` in the other. */
export function strayPixels(one, other, reach = 1) {
  const { width, height } = one;
  if (width !== other.width || height !== other.height) return Number.POSITIVE_INFINITY;
  const steps = Array.from({ length: 2 * reach + 1 }, (_, index) => index - reach);
  const around = [0, ...steps.flatMap((y) => steps.map((x) => (y * width + x) * 3))];
  const hasMatch = (a, b, at) =>
    around.some((step) => [0, 1, 2].every((c) => Math.abs(a[at + c] - b[at + step + c]) < 128));
  let count = 0;
  for (let at = 0; at < one.rgb.length; at += 3)
    if (!hasMatch(one.rgb, other.rgb, at) || !hasMatch(other.rgb, one.rgb, at)) count += 1;
  return count;
}
