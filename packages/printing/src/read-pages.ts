import { buffer } from "node:stream/consumers";
import type { StoredMessage } from "@weibel/ledger";
import {
  type Download,
  openMessageFile,
  Refusal,
  type View,
  withFilesOf,
} from "@weibel/operations";
import { formatOfHead, PDF, TIFF } from "@weibel/rules";
import { words } from "@weibel/words";
import { Allowance } from "./allowance.js";
import { type Input, type Omitted, omitted } from "./child/protocol.js";
import type { Document } from "./documents.js";
import { PrintError } from "./print-error.js";
import type { RunPrintTask } from "./print-process.js";

/** One step in leafing through a document. A PDF is one step, since its viewer does the leafing. */
type Leaf = { kind: "scan"; page: number } | { kind: "pdf" } | Omitted;

export type DocumentPage = Leaf & { file: number };

/** The pages of all files of a document, in order. Nothing is decoded yet. */
export function pagesOfDocument(
  view: View,
  run: RunPrintTask,
  message: StoredMessage,
  { files }: Document,
): Promise<DocumentPage[]> {
  return withFilesOf(view, message, async ({ named }) => {
    const allowance = new Allowance(view.config);
    const pages: DocumentPage[] = [];
    for (const { number: file, pathFileName } of files) {
      const found = await allowance.on(named.get(pathFileName), (input, milliseconds) =>
        leavesOf(run, input, milliseconds),
      );
      allowance.spend(found.length, 0);
      pages.push(...found.map((page) => ({ ...page, file })));
    }
    return pages;
  });
}

async function leavesOf(run: RunPrintTask, input: Input, milliseconds: number): Promise<Leaf[]> {
  const format = formatOfHead(input.bytes);
  if (format !== TIFF) return [format === PDF ? { kind: "pdf" } : omitted("format")];
  const omissions = await run("survey", input, milliseconds);
  return omissions.map((omission, index) => omission ?? { kind: "scan", page: index + 1 });
}

/** One page of a TIFF as a PNG. Both the file and the page count from 1. Throws `PrintError`. */
export async function renderScan(
  view: View,
  run: RunPrintTask,
  { id, file, page }: { id: string; file: number; page: number },
): Promise<Uint8Array> {
  const { pixels, timeout, size } = view.config.printing;
  const bytes = await tiffOf(await openMessageFile(view, id, file), size);
  const png = await run("png", { bytes, index: page - 1, pixels }, timeout / 2);
  if (!png) throw new Refusal("not-found", words.refusals.noPage);
  if ("reason" in png) throw new PrintError(png.reason);
  return png;
}

function tiffOf({ format, size, content }: Download, largest: number): Promise<Buffer> {
  if (format === TIFF && size <= largest) return buffer(content);
  content.destroy();
  throw new PrintError(format === TIFF ? "size" : "format");
}
