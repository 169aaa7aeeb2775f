import { buffer } from "node:stream/consumers";
import type { StoredMessage } from "@weibel/ledger";
import {
  type Download,
  openMessageFile,
  Refusal,
  type View,
  withFilesOf,
} from "@weibel/operations";
import { TIFF } from "@weibel/rules";
import { words } from "@weibel/words";
import { Allowance } from "./allowance.js";
import { omitted } from "./child/protocol.js";
import type { Leaf } from "./child/tasks.js";
import type { Document } from "./documents.js";
import { PrintError } from "./print-error.js";
import type { RunPrintTask } from "./print-process.js";

export type DocumentPage = Leaf & { file: number };

/** Files never change, and a reader would otherwise wait for thousands of them at every page. */
const surveyed = new WeakMap<View["config"]["printing"], Map<string, DocumentPage[]>>();
const MOST_REMEMBERED = 50;

/** The pages of all files of a document, in order. Nothing is decoded yet. */
export async function pagesOfDocument(
  view: View,
  run: RunPrintTask,
  message: StoredMessage,
  document: Document,
): Promise<DocumentPage[]> {
  const known = surveyed.get(view.config.printing) ?? new Map<string, DocumentPage[]>();
  surveyed.set(view.config.printing, known);
  const key = `${message.id} ${document.document}`;
  const pages = known.get(key) ?? (await survey(view, run, message, document));
  known.delete(key);
  if (pages.every(({ kind }) => kind !== "omitted")) known.set(key, pages);
  for (const oldest of [...known.keys()].slice(0, -MOST_REMEMBERED)) known.delete(oldest);
  return pages;
}

function survey(view: View, run: RunPrintTask, message: StoredMessage, { files }: Document) {
  const most = view.config.printing.pages;
  return withFilesOf(view, message, async ({ named }) => {
    const allowance = new Allowance(view.config);
    const pages: DocumentPage[] = [];
    for (const { number: file, pathFileName } of files) {
      const failure = await allowance.on(named.get(pathFileName), async (read) => {
        for (const leaf of await run("survey", read, allowance.milliseconds))
          pages.push({ ...leaf, file });
        allowance.notePage();
      });
      if (failure) pages.push({ ...omitted(failure), file });
      if (pages.length > most) return [...pages.slice(0, most), { ...omitted("pages"), file }];
    }
    return pages;
  });
}

/** One page of a TIFF as a PNG. Both the file and the page count from 1. Throws `PrintError`. */
export async function renderScan(
  view: View,
  run: RunPrintTask,
  { id, file, page }: { id: string; file: number; page: number },
): Promise<Uint8Array> {
  const { pixels, timeout, size } = view.config.printing;
  const bytes = await tiffOf(await openMessageFile(view, id, file), size);
  const png = await run("png", () => ({ bytes, index: page - 1, pixels }), timeout / 2);
  if (!png) throw new Refusal("not-found", words.refusals.noPage);
  if ("reason" in png)
    throw new PrintError(png.reason === "size" || png.reason === "format" ? png.reason : "damaged");
  return png;
}

function tiffOf({ format, size, content }: Download, largest: number): Promise<Buffer> {
  if (format === TIFF && size <= largest) return buffer(content);
  content.destroy();
  throw new PrintError(format === TIFF ? "size" : "format");
}
