import { type Bound, type Envelope, readEnvelope, SEDEX_ID } from "@weibel/codec";
import { type Db, findTakenFiles, keyHash } from "@weibel/ledger";
import { takes } from "./config/participants.js";
import type { Config } from "./config/schema.js";
import { findInFolder, listFolder, openInFolder, type RawPath } from "./folder-names.js";
import { readEch0090 } from "./read-ech-0090.js";

// The adapter's inbox may be shared with other programs, and its files come in pairs that are
// written one after the other. This finds the pairs and tells whose they are, without moving
// anything.

/** The files that share an X: `envl_X.xml` and `data_X.<any extension>`. */
export interface PairNames {
  name: string;
  envelope?: string;
  data: string[];
}

export async function listPairs(inbox: string): Promise<PairNames[]> {
  const files = await listFolder(inbox);
  const pairs = new Map<string, PairNames>();
  for (const file of files) {
    const name = /^envl_(.+)\.xml$/is.exec(file)?.[1];
    if (name) pairs.set(name, { name, envelope: file, data: [] });
  }
  for (const file of files.filter((candidate) => /^data_./i.test(candidate))) {
    const stems = stemsOf(file.slice("data_".length));
    const name = stems.find((stem) => pairs.has(stem)) ?? stems[1] ?? stems[0] ?? file;
    const pair = pairs.get(name) ?? { name, data: [] };
    pairs.set(name, pair);
    pair.data.push(file);
  }
  return [...pairs.values()];
}

/** `a.tar.gz`, `a.tar`, `a`: both X and the extension may have dots. */
function stemsOf(name: string): string[] {
  const dot = name.lastIndexOf(".");
  return dot <= 0 ? [name] : [name, ...stemsOf(name.slice(0, dot))];
}

export interface InboxFile {
  name: string;
  folder: string;
  path: RawPath;
  size: number;
  regular: boolean;
  /** It is regular, and we may open it. */
  readable: boolean;
  modifiedAt: Date;
  /** Changes with every write, and differs for a copy. */
  fingerprint: string;
  /** Like `fingerprint`, but outlasts a change of mode or owner. Not every mount keeps it stable. */
  identity: string;
}

/** A `glance` may be answered from a cache, and takes a file to be readable. */
export async function lookAt(
  folder: string,
  name: string,
  { glance = false } = {},
): Promise<InboxFile | undefined> {
  const found = glance ? await findInFolder(folder, name) : await openInFolder(folder, name);
  if (!found) return undefined;
  const { path, stats } = found;
  return {
    name,
    folder,
    path,
    size: Number(stats.size),
    regular: stats.isFile(),
    readable: stats.isFile() && !("denied" in found),
    modifiedAt: stats.ctime,
    fingerprint: keyHash(name, `${stats.size} ${stats.mtimeNs} ${stats.ctimeNs}`),
    identity: keyHash(name, `${stats.size} ${stats.mtimeNs} ${stats.ino} ${stats.birthtimeNs}`),
  };
}

/** Those of the files that are there. One after the other, so a hung volume keeps only one thread. */
export async function lookAtAll(folder: string, names: string[], how?: { glance: boolean }) {
  const files: InboxFile[] = [];
  for (const name of names) {
    const file = await lookAt(folder, name, how);
    if (file) files.push(file);
  }
  return files;
}

/** Why a pair is left in the inbox. */
export interface LeftMail {
  /** `other-id`: it is for no participant of ours. `not-taken`: its type is not among their `takes`. */
  reason: "other-id" | "not-taken";
  recipientId: string;
}

/** Even an invalid envelope is left alone if it names recipients, and none of them takes it. */
export function whyLeft({ json }: Bound<Envelope>, { participants }: Config): LeftMail | undefined {
  const recipients: unknown[] = Array.isArray(json.recipientId) ? json.recipientId : [];
  const ours = participants.filter(({ id }) => recipients.includes(id));
  if (recipients.length === 0 || ours.some((one) => takes(one, json.messageType))) return undefined;
  if (ours[0]) return { reason: "not-taken", recipientId: ours[0].id };
  // It becomes a metric's label, where a sender's free text has no place.
  const recipientId = recipients.map(String).find((id) => SEDEX_ID.test(id)) ?? "invalid";
  return { reason: "other-id", recipientId };
}

/** A pair that is left, with what its envelope says of it. */
export type LeftPair = LeftMail & {
  since: Date;
  senderId: string | null;
  messageType: string | null;
};

export type LeftCount = LeftMail & { count: number; since: Date };

export function countLeft(pairs: (LeftMail & { since: Date })[]): LeftCount[] {
  const counts = new Map<string, LeftCount>();
  for (const pair of pairs) {
    const { recipientId, reason } = pair;
    const key = `${recipientId} ${reason}`;
    const { count = 0, since = pair.since } = counts.get(key) ?? {};
    const oldest = new Date(Math.min(since.getTime(), pair.since.getTime()));
    counts.set(key, { recipientId, reason, count: count + 1, since: oldest });
  }
  return [...counts].sort(([a], [b]) => a.localeCompare(b)).map(([, counted]) => counted);
}

/** Stands for a pair as it is now. */
export function pairKey(files: InboxFile[]): string {
  return keyHash(files.map((file) => file.fingerprint));
}

/** Past this many that wait, the rest of a folder is counted by name and not opened. */
export const COUNT_EXACTLY = 200;

/**
 * How many pairs and lone files ingest has yet to deal with, and what it leaves. In a backlog, other
 * people's mail counts as waiting. Without `db`, so does a pair that is recorded where it lies.
 */
export async function surveyInbox(config: Config, db?: Db) {
  const unseen = await listPairs(config.sedex.inbox);
  const left: LeftPair[] = [];
  let waiting = 0;
  while (unseen.length > 0 && waiting < COUNT_EXACTLY) {
    const keys: string[] = [];
    for (const names of unseen.splice(0, COUNT_EXACTLY)) {
      const found = await keyOrWhyLeft(config, names);
      if (typeof found === "string") keys.push(found);
      else left.push(found);
    }
    // A pair that we may not move is recorded where it lies, and waits for a person.
    waiting += keys.length - (db ? (await findTakenFiles(db, keys)).size : 0);
  }
  return { waiting: waiting + unseen.length, left: countLeft(left), leftPairs: left };
}

async function keyOrWhyLeft(config: Config, { envelope, data }: PairNames) {
  const names = envelope ? [...data, envelope] : data;
  const files = await lookAtAll(config.sedex.inbox, names);
  const file = files.find(({ name, regular }) => name === envelope && regular);
  const read = file && (await readEch0090(file.path, readEnvelope).catch(() => undefined));
  const left = read && whyLeft(read, config);
  if (!left) return pairKey(files);
  const text = (value: unknown) => (typeof value === "string" ? value.slice(0, 50) : null);
  const { senderId, messageType } = read.json;
  return {
    ...left,
    since: file.modifiedAt,
    senderId: text(senderId),
    messageType: text(messageType),
  };
}
