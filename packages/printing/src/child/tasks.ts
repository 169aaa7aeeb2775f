import { checkCondition, eventReportType, formatOfHead, PDF, TIFF } from "@weibel/rules";
import { toPng } from "./png.js";
import {
  type Input,
  type Manuscript,
  type Omitted,
  omitted,
  type Part,
  type Room,
} from "./protocol.js";
import { Tiff } from "./tiff.js";

/** The PDF library is loaded by the tasks that need it, so that a scan is shown sooner. */
export const tasks = {
  /** For each page of a TIFF, why it cannot be shown, or null if it can. */
  async survey({ bytes, room }: Input): Promise<(Omitted | null)[]> {
    return withDamage(bytes, async () => {
      const tiff = new Tiff(bytes, room.pixels);
      const pages = Array.from({ length: Math.min(tiff.pages, room.pages) }, (_, index) =>
        tiff.whyOmitted(index),
      );
      return tiff.pages > room.pages ? [...pages, omitted("pages")] : pages;
    });
  },

  /** Gives nothing if the TIFF has no such page. */
  async png({ bytes, index, pixels }: { bytes: Buffer; index: number; pixels: number }) {
    const tiff = new Tiff(bytes, pixels);
    if (index >= tiff.pages) return undefined;
    const page = tiff.decode(index);
    return page.kind === "scan" ? toPng(page) : page;
  },

  async convert({ bytes, room }: Input): Promise<Part[]> {
    const format = formatOfHead(bytes);
    if (format === TIFF) return withDamage(bytes, async () => scansOf(bytes, room));
    if (format !== PDF) return [omitted("format")];
    const { pagesOf } = await import("./pdf.js");
    return withDamage(bytes, () => pagesOf(bytes, room));
  },

  async bind(manuscript: Manuscript): Promise<Uint8Array> {
    const { bind } = await import("./bind.js");
    return bind(manuscript);
  },
};

export type Tasks = typeof tasks;
export type Order = { task: keyof Tasks; input: unknown };

function scansOf(bytes: Buffer, room: Room): Part[] {
  const deadline = performance.now() + room.time;
  const tiff = new Tiff(bytes, room.pixels);
  const parts: Part[] = [];
  let size = 0;
  for (let index = 0; index < tiff.pages; index++) {
    if (index >= room.pages) return [...parts, omitted("pages")];
    if (index > 0 && performance.now() >= deadline) return [...parts, omitted("time")];
    const page = tiff.asFax(index) ?? tiff.decode(index);
    size += page.kind === "omitted" ? 0 : page.bytes.length;
    if (size > room.size) return [...parts, omitted("size")];
    parts.push(page);
  }
  return parts;
}

/** The libraries read what they can of a file that is cut off, and say nothing of the rest. */
async function withDamage<Page extends Part | null>(
  bytes: Buffer,
  read: () => Promise<Page[]>,
): Promise<(Page | Omitted)[]> {
  const file = {
    ...{ path: "", index: 0, size: bytes.length },
    read: async function* () {
      yield bytes;
    },
  };
  // This type asks for no archive format, so the only fault that is left is a cut-off file.
  const faults = await checkCondition(file, "", eventReportType("", ""));
  const pages = await read().catch(() => []);
  const last: Part | null | undefined = pages.at(-1);
  const isSaid = last?.kind === "omitted" && last.reason === "damaged";
  const isWhole = faults.length === 0 && pages.length > 0;
  return isWhole || isSaid ? pages : [...pages, omitted("damaged")];
}
