import { join } from "node:path";
import { type Limits, openPayload, type Payload, type PayloadFile } from "@weibel/codec";
import { type Delivery, linesOfDelivery, type Package } from "@weibel/ledger";
import { filePathsOf, isWhole, MESSAGES_FILE, RECORDS_FILE, readRecords } from "@weibel/rules";
import { type Gateway, OperatorError, readKnown, writeDurably } from "@weibel/runtime";
import { Needs } from "./needs.js";
import { type DeliveredFile, writeFiles } from "./write-files.js";

/** Writes the accepted messages of a package, with their files, into `folder`. */
export async function writePackage(
  gateway: Gateway,
  delivery: Delivery,
  record: Package,
  folder: string,
) {
  const { ledger, archive, config } = gateway;
  if (!record.archiveKey) throw new OperatorError("The package is not in the archive.");
  const needs = new Needs();
  await writeDurably(
    join(folder, MESSAGES_FILE),
    needs.noting(linesOfDelivery(ledger.db, delivery)),
  );

  const unpack = needs.anyFromPayload || record.strayEntries.length > 0;
  const payload = unpack ? await openPayload(archive.dataPathOf(record), config.limits) : undefined;
  try {
    // Unasked, the pair goes along only if it holds nothing that was rejected, or delivered before.
    const isAll = (payload?.messages.length ?? needs.lines) === needs.lines;
    const withPair =
      (isAll && needs.unchecked + needs.fromXsd.length === needs.lines) ||
      (config.delivery.originals && delivery.id === record.id);
    const entries = [
      ...record.strayEntries,
      ...needs.incomplete,
      ...(withPair ? [] : needs.fromXsd),
    ];
    const files = payload ? await payloadFiles(payload, needs, entries, config.limits) : [];
    const archived = archive.folderOf(record.archiveKey);
    for (const path of withPair ? [record.envelopeFile, record.dataFile] : []) {
      if (path) files.push({ path, read: () => readKnown(join(archived, path), 0) });
    }
    await writeFiles(folder, files);
  } finally {
    await payload?.close();
  }
}

async function payloadFiles(
  payload: Payload,
  needs: Needs,
  indexes: (number | null)[],
  limits: Limits,
): Promise<DeliveredFile[]> {
  const byEntry = new Map(
    [...payload.messages, ...payload.files].map((file) => [file.index, file]),
  );
  const entries = (wanted: (number | null)[]) => wanted.flatMap((i) => byEntry.get(i ?? -1) ?? []);
  const paths = filePathsOf(payload);
  const files: DeliveredFile[] = [];
  const added = new Map<string, PayloadFile>();
  async function add(file: PayloadFile, pathFileName?: string): Promise<void> {
    const path = paths.deliveredPathOf(file, pathFileName);
    if (added.get(path) === file || (needs.released && !(await isWhole(file)))) return;
    added.set(path, file);
    files.push({ path, read: file.read, isNamed: pathFileName !== undefined });
  }
  for (const named of needs.attachments) {
    const meant = paths.meantBy(named);
    if (!needs.released && named.some((path) => !meant.has(path))) {
      throw new OperatorError("A checked attachment is missing from the archive.");
    }
    for (const [pathFileName, file] of meant) await add(file, pathFileName);
  }
  if (needs.lists.length > 0) {
    const read = () => recordLines(entries(needs.lists), limits);
    files.push({ path: RECORDS_FILE, read, isNamed: true });
  }
  for (const file of entries(indexes)) await add(file);
  return files;
}

async function* recordLines(lists: PayloadFile[], limits: Limits) {
  for (const list of lists) {
    for await (const records of readRecords(list, limits)) {
      yield records.map((record) => `${JSON.stringify(record)}\n`).join("");
    }
  }
}
