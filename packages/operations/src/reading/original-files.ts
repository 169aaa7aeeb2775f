import { open } from "node:fs/promises";
import { basename, join } from "node:path";
import { Readable } from "node:stream";
import { openPayload, type Payload, type PayloadFile, tidyPath } from "@weibel/codec";
import type { Package, StoredMessage } from "@weibel/ledger";
import { filePathsOf, formatOfHead } from "@weibel/rules";
import { requireAnswerFrom } from "@weibel/runtime";
import { Obstacle } from "../obstacle.js";
import type { View } from "../view.js";
import { filesOfMessage, visibleMessage } from "./message-details.js";
import { visiblePackage } from "./package-details.js";

/** An open file. Read `content` to its end, or destroy it. */
export interface Download {
  name: string;
  size: number;
  /** PDF or TIFF, if the first bytes say so. What the sender declared plays no part. */
  format?: string | undefined;
  content: Readable;
}

const absent = (what: string) => new Obstacle("not-found", `The archive has no such ${what}.`);

function requireUnpruned({ prunedAt }: Package): void {
  if (prunedAt) throw new Obstacle("pruned", "The package's files have been pruned.");
}

/** One half of the pair, byte for byte as it came or went. */
export async function openPackageFile(
  view: View,
  id: string,
  half: "data" | "envelope",
): Promise<Download> {
  const record = await visiblePackage(view, id);
  requireUnpruned(record);
  const name = half === "data" ? record.dataFile : record.envelopeFile;
  if (!name || !record.archiveKey) throw absent("file");
  await requireAnswerFrom(view.config.dataDir);
  const file = await open(join(view.archive.folderOf(record.archiveKey), name));
  return { name, size: (await file.stat()).size, content: file.createReadStream() };
}

export async function openMessageXml(view: View, id: string): Promise<Download> {
  const message = await visibleMessage(view, id);
  return openEntry(view, message, ({ messages }) =>
    messages.find(({ index }) => index === message.entry),
  );
}

export async function openMessageFile(view: View, id: string, number: number): Promise<Download> {
  const message = await visibleMessage(view, id);
  const paths = filesOfMessage(message.body).map(({ pathFileName }) => pathFileName);
  const path = paths[number - 1] ?? "";
  return openEntry(view, message, (payload) => filePathsOf(payload).meantBy(paths).get(path));
}

async function openEntry(
  view: View,
  { packageId }: StoredMessage,
  pick: (payload: Payload) => PayloadFile | undefined,
): Promise<Download> {
  if (!packageId) throw absent("file yet");
  const record = await visiblePackage(view, packageId);
  requireUnpruned(record);
  await requireAnswerFrom(view.config.dataDir);
  const payload = await openPayload(view.archive.dataPathOf(record), view.config.limits);
  try {
    const file = pick(payload);
    if (!file) throw absent("file");
    const format = await formatOf(file);
    const content = Readable.from(file.read(), { objectMode: false });
    content.once("close", () => payload.close().catch(() => {}));
    return { name: basename(tidyPath(file.path)), size: file.size, format, content };
  } catch (error) {
    await payload.close();
    throw error;
  }
}

async function formatOf(file: PayloadFile): Promise<string | undefined> {
  for await (const head of file.read()) return formatOfHead(head);
  return undefined;
}
