import { files as volume } from "@weibel/codec";
import {
  type Db,
  findQuarantinedByPairName,
  findTakenFiles,
  keyHash,
  movePackage,
  type Package,
  recordTakenFiles,
} from "@weibel/ledger";
import {
  type Gateway,
  type InboxFile,
  ifExists,
  inSedexSpan,
  inStep,
  lookAt,
  pairKey,
  readKnown,
  stopwatch,
} from "@weibel/runtime";
import { filesOf, judgePair, type Pair, type Verdict } from "./judge-pair.js";
import { type Arrival, recordPackages } from "./record-package.js";

// Once a pair has left the inbox, sedex cannot give it again. So it is first synced into the
// archive, then recorded, and only then removed. A crash between any two of these steps is made
// good when the pair is seen again.

/** Archive, record, and only then remove from the inbox. A crash in between repeats nothing. */
export async function takePair(gateway: Gateway, pair: Pair, verdict: Verdict): Promise<void> {
  const { db, locks } = gateway.ledger;
  const files = filesOf(pair);
  await locks.attempt(`inbox ${keyHash(pair.name)}`, async () => {
    const witness = await gateway.logbook.witness();
    const key = pairKey(files);
    if (verdict.locked && (await findTakenFiles(db, [key])).size > 0) return;
    if (await removeLeftovers(gateway, files)) return;
    const span = { parent: null, envelopeId: verdict.envelope?.messageId };
    const recorded = await inSedexSpan("receive inbox", span, () =>
      verdict.locked
        ? recordInPlace(gateway, pair, verdict, key)
        : archiveAndRecord(gateway, pair, verdict, key),
    );
    if (!recorded || verdict.locked) return;
    await witness.confirm({ kind: "taken", archiveKey: key, marks: files.flatMap(marksOf) });
    await inStep(removeFiles(files));
  });
}

/** What a taken file is recorded under. Either tells that it is a leftover, and not new mail. */
export function marksOf({ fingerprint, identity }: InboxFile): string[] {
  return [fingerprint, identity];
}

/** Removes files that were recorded just before a crash. Gives true if there were any. */
export async function removeLeftovers(
  { ledger, logbook }: Gateway,
  files: InboxFile[],
): Promise<boolean> {
  const witness = await logbook.witness();
  const taken = await findTakenFiles(ledger.db, files.flatMap(marksOf));
  if (taken.size === 0) return false;
  const marksIn = (archiveKey: string) =>
    [...taken.keys()].filter((mark) => taken.get(mark) === archiveKey);
  const keys = [...new Set(taken.values())].filter((key) => key !== null);
  await witness.confirm(
    ...keys.map((archiveKey) => ({
      kind: "taken" as const,
      archiveKey,
      marks: marksIn(archiveKey),
    })),
  );
  const leftovers = files.filter((file) => marksOf(file).some((mark) => taken.has(mark)));
  await inStep(removeFiles(leftovers));
  return true;
}

/** Marks the pair as a whole: its files are taken in the usual way once they can be read. */
async function recordInPlace(gateway: Gateway, pair: Pair, verdict: Verdict, key: string) {
  if (!(await areUnchanged(filesOf(pair)))) return false;
  const elapsed = stopwatch(gateway.clock);
  await gateway.ledger.transaction(async (tx) => {
    await recordTakenFiles(tx, { marks: [key], archiveKey: null }, gateway.clock.now());
    await clearUnreadable(gateway, tx, pair);
    await recordPackages(gateway, tx, { pair, verdict, elapsed });
  });
  return true;
}

/** A pair that was recorded where it lay is being recorded anew, so the old entry has had its day. */
async function clearUnreadable({ clock }: Gateway, tx: Db, { name }: Pair): Promise<void> {
  for (const { id, findings } of await findQuarantinedByPairName(tx, name)) {
    if (findings[0]?.rule !== "pair.unreadable") continue;
    const detail = { reason: "recorded anew" };
    await movePackage(tx, id, { from: ["quarantined"], to: "dismissed", at: clock.now(), detail });
  }
}

async function archiveAndRecord(gateway: Gateway, found: Pair, first: Verdict, key: string) {
  const { archive, clock } = gateway;
  const elapsed = stopwatch(clock);
  const { pair, verdict, joined } = (await joinLateHalf(gateway, found)) ?? {
    pair: found,
    verdict: first,
  };
  const contentOf = (file: InboxFile) => {
    const bytes = verdict.contents?.get(file);
    return bytes ? [bytes] : readKnown(file.path, file.size);
  };
  const written = await inStep(
    archive.store(key, new Map(filesOf(pair).map((file) => [file.name, () => contentOf(file)]))),
  );
  const files = filesOf(found);
  if (!(await inStep(areUnchanged(files)))) return false;
  const archived = { key, data: written.get(pair.dataFiles[0]?.name ?? "") };
  await recordArchived(
    gateway,
    { pair, verdict, elapsed, archived },
    files.flatMap(marksOf),
    joined,
  );
  return true;
}

/** `halves` were quarantined for being alone, and are now part of this pair. */
export function recordArchived(
  gateway: Gateway,
  arrival: Required<Arrival>,
  marks: string[],
  halves: Package[] = [],
) {
  return gateway.ledger.sharedTransaction(async (tx) => {
    const at = gateway.clock.now();
    await recordTakenFiles(tx, { marks, archiveKey: arrival.archived.key }, at);
    await clearUnreadable(gateway, tx, arrival.pair);
    await recordPackages(gateway, tx, arrival);
    for (const { id } of halves) {
      const detail = { reason: "joined with its other half" };
      await movePackage(tx, id, { from: ["quarantined"], to: "dismissed", at, detail });
    }
  });
}

/** A lone file whose other half came first, and was quarantined for being alone, makes a pair. */
async function joinLateHalf(
  { ledger, archive, config }: Gateway,
  lone: Pair,
): Promise<{ pair: Pair; verdict: Verdict; joined?: Package[] } | undefined> {
  if (filesOf(lone).length !== 1) return undefined;
  const lacking = lone.envelopeFile ? "pair.no-envelope" : "pair.no-data";
  const halves = (await findQuarantinedByPairName(ledger.db, lone.name)).filter(
    ({ findings }) => findings[0]?.rule === lacking,
  );
  const [half] = halves;
  const name = half?.envelopeFile ?? half?.dataFile;
  const file = half?.archiveKey && name && (await lookAt(archive.folderOf(half.archiveKey), name));
  if (!file) return undefined;
  const pair = lone.envelopeFile ? { ...lone, dataFiles: [file] } : { ...lone, envelopeFile: file };
  const verdict = await judgePair(pair, config);
  const joined = halves.filter(({ archiveKey }) => archiveKey === half.archiveKey);
  return "faults" in verdict ? { pair, verdict, joined } : undefined;
}

export async function areUnchanged(files: InboxFile[]): Promise<boolean> {
  const now = await Promise.all(files.map(({ folder, name }) => lookAt(folder, name)));
  return files.every((file, index) => now[index]?.fingerprint === file.fingerprint);
}

/** A file that has changed since is new mail under an old name, and stays. */
async function removeFiles(files: InboxFile[]): Promise<void> {
  for (const file of files)
    if (await areUnchanged([file])) await ifExists(volume.unlink(file.path));
}
