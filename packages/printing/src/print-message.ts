import type { PayloadFile } from "@weibel/codec";
import type { StoredMessage } from "@weibel/ledger";
import { filesOfMessage, Refusal, schemasIfAny, type View, withFilesOf } from "@weibel/operations";
import { type Language, swissDay, words } from "@weibel/words";
import { Allowance } from "./allowance.js";
import type { Chapter, Notice, Omission } from "./child/protocol.js";
import { coverOf } from "./cover.js";
import { type Document, documentsOf } from "./documents.js";
import type { RunPrintTask } from "./print-process.js";
import { type Say, sayIn } from "./say.js";

export interface Print {
  bytes: Uint8Array;
  /** How many of its pages only say that something is left out. */
  notices: number;
}

interface Source extends Omit<Chapter, "parts"> {
  files: { path: string; file: PayloadFile | undefined }[];
}

/** One PDF of a message: a cover sheet, and then all documents in order. Throws `PrintError`. */
export async function printMessage(
  view: View,
  run: RunPrintTask,
  message: StoredMessage,
  language: Language,
): Promise<Print> {
  const { config } = view;
  const { body } = message;
  if (!body) throw new Refusal("pruned", words.refusals.contentPruned);
  const say = sayIn(language);
  const chapters = await withFilesOf(view, message, async ({ named, others }) => {
    const sources = [
      ...documentsOf(filesOfMessage(body)).map((document) => sourceOf(document, named, say)),
      ...others.map((file) => ({
        title: nameOfFile(file.path),
        details: say(words.cover.unlisted),
        files: [{ path: file.path, file }],
      })),
    ];
    const allowance = new Allowance(config);
    const converted: Chapter[] = [];
    for (const source of sources) converted.push(await chapterOf(source, run, allowance, say));
    return converted;
  });
  const cover = coverOf({ ...message, body }, language, config, await schemasIfAny(config));
  return {
    bytes: await run("bind", { ...cover, chapters }, config.printing.timeout),
    notices: chapters.flatMap(({ parts }) => parts).filter(({ kind }) => kind === "notice").length,
  };
}

function sourceOf(document: Document, named: Map<string, PayloadFile>, say: Say): Source {
  const { title, leadingDocument, documentType, documentDate, files } = document;
  const details = [
    leadingDocument && say(words.cover.leading),
    documentType,
    swissDay(documentDate ?? ""),
  ];
  return {
    title: title ?? nameOfFile(files[0]?.pathFileName ?? ""),
    details: details.filter(Boolean).join(" · "),
    files: files.map(({ pathFileName: path }) => ({ path, file: named.get(path) })),
  };
}

async function chapterOf(
  { files, ...heading }: Source,
  run: RunPrintTask,
  allowance: Allowance,
  say: Say,
): Promise<Chapter> {
  const parts: Chapter["parts"] = [];
  let lastReason: Omission | undefined;
  for (const { path, file } of files) {
    for (const part of await allowance.on(file, (input, ms) => run("convert", input, ms))) {
      if (part.kind !== "omitted") {
        allowance.spend(part.kind === "pdf" ? part.count : 1, part.bytes.length);
        parts.push(part);
      } else {
        // A hundred files that are left out for one reason share one notice.
        const last = parts.at(-1);
        const notice =
          last?.kind === "notice" && part.reason === lastReason ? last : noticeOf(part.reason, say);
        if (notice !== last) parts.push(notice);
        const line = `${say(words.cover.file)}: ${nameOfFile(path)}`;
        if (notice.lines.at(-1) !== line) notice.lines.push(line);
        lastReason = part.reason;
      }
    }
  }
  return { ...heading, parts };
}

function noticeOf(reason: Omission, say: Say): Notice {
  const lines = [
    say(words.omissions[reason]),
    ...(reason === "missing" ? [] : [say(words.cover.original)]),
  ];
  return { kind: "notice", heading: say(words.cover.notShown), lines };
}

function nameOfFile(path: string): string {
  return path.split(/[/\\]/).at(-1) ?? path;
}
