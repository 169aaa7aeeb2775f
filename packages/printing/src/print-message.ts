import type { PayloadFile } from "@weibel/codec";
import type { StoredMessage } from "@weibel/ledger";
import {
  type Directory,
  filesOfMessage,
  inWords,
  openDirectory,
  Refusal,
  schemasIfAny,
  type View,
  withFilesOf,
} from "@weibel/operations";
import type { Config } from "@weibel/runtime";
import { type Language, swissDay, translate, words } from "@weibel/words";
import { Allowance } from "./allowance.js";
import { Chapters } from "./chapters.js";
import { type Chapter, type Delivered, omitted } from "./child/protocol.js";
import { coverOf } from "./cover.js";
import { type Document, documentsOf } from "./documents.js";
import { PdfFile, type Sink } from "./pdf-file.js";
import { PrintError } from "./print-error.js";
import type { RunPrintTask } from "./print-process.js";

interface Source extends Pick<Chapter, "title" | "details"> {
  files: { path: string; file: PayloadFile | undefined }[];
}

/** Each file takes at least a page, so too many are refused before any is opened. */
export function requirePrintable({ printing }: Config, files: number): void {
  if (files > printing.pages) throw new PrintError("pages");
}

/**
 * Writes one PDF of a message: a cover sheet, and then all documents in order. Gives the number of
 * pages that only say that something is left out. Throws `PrintError`.
 */
export async function printMessage(
  view: View,
  run: RunPrintTask,
  message: StoredMessage,
  { language, sink }: { language: Language; sink: Sink },
): Promise<number> {
  const { config } = view;
  const { body } = message;
  if (!body) throw new Refusal("pruned", words.refusals.contentPruned);
  const [directory, schemas] = [await openDirectory(config), await schemasIfAny(config)];
  const pdf = new PdfFile(sink);
  const chapters = await withFilesOf(view, message, ({ named, others }) => {
    const sources = [
      ...documentsOf(filesOfMessage(body)).map((each) =>
        sourceOf(each, named, directory, language),
      ),
      ...others.map((file) => ({
        title: nameOfFile(file.path),
        details: translate(language, words.cover.unlisted),
        files: [{ path: file.path, file }],
      })),
    ];
    return printFiles(sources, new Chapters(sources, config.printing.pages, language), {
      config,
      run,
      pdf,
    });
  });
  const cover = coverOf({ ...message, body }, { language, directory, schemas });
  const manuscript = { ...cover, chapters: chapters.all, first: pdf.next };
  await pdf.append(await run("bind", () => manuscript, config.printing.timeout));
  await pdf.end();
  return chapters.notices;
}

function sourceOf(
  document: Document,
  named: Map<string, PayloadFile>,
  directory: Directory,
  language: Language,
): Source {
  const { title, leadingDocument, documentType: code, documentDate, files } = document;
  const details = [
    leadingDocument && translate(language, words.cover.leading),
    code && inWords({ value: code, meaning: directory.documentTypes.nameOf(code, language) }),
    swissDay(documentDate ?? ""),
  ];
  return {
    title: title ?? nameOfFile(files[0]?.pathFileName ?? ""),
    details: details.filter(Boolean).join(" · "),
    files: files.map(({ pathFileName: path }) => ({ path, file: named.get(path) })),
  };
}

interface Job {
  config: Config;
  run: RunPrintTask;
  pdf: PdfFile;
}

async function printFiles(sources: Source[], chapters: Chapters, job: Job): Promise<Chapters> {
  const files = chapters.all.flatMap((chapter, index) =>
    (sources[index]?.files ?? []).map((file) => ({ ...file, chapter })),
  );
  requirePrintable(job.config, files.length);
  const allowance = new Allowance(job.config);
  for (const [index, { path, file, chapter }] of files.entries()) {
    if (allowance.isSpent) chapters.close(chapter, "time");
    if (chapters.isClosed) break;
    const delivered = await convert(file, allowance, chapters.room, job);
    for (const { part } of delivered)
      if (!chapters.isClosed) chapters.add(chapter, nameOfFile(path), part);
    // The console's progress bar follows these comments.
    await job.pdf.append(
      delivered.flatMap(({ objects }) => objects),
      `progress ${index + 1}/${files.length}`,
    );
  }
  return chapters;
}

/** The parts of one file. One that fails or goes past a limit keeps those that it has given. */
async function convert(
  file: PayloadFile | undefined,
  allowance: Allowance,
  room: number,
  { config, run, pdf }: Job,
): Promise<Delivered[]> {
  let [parts, pages, size]: [Delivered[], number, number] = [[], 0, 0];
  const onPart = (delivered: Delivered) => {
    const { part, objects } = delivered;
    size += objects.reduce((sum, { bytes }) => sum + bytes.length, 0);
    size += part.kind === "note" ? part.text.length : 0;
    if (size > config.printing.size) throw new PrintError("size");
    parts.push(delivered);
    if (part.kind === "page" || part.kind === "scan") {
      if (++pages > room) throw new PrintError("pages");
      allowance.notePage();
    }
    return allowance.milliseconds;
  };
  const failure = await allowance.on(file, (read) => {
    const prepare = async () => {
      [parts, pages, size] = [[], 0, 0];
      return { ...(await read()), first: pdf.next };
    };
    return run("convert", prepare, allowance.milliseconds, onPart);
  });
  return failure ? [...parts, { part: omitted(failure), objects: [] }] : parts;
}

function nameOfFile(path: string): string {
  return path.split(/[/\\]/).at(-1) ?? path;
}
