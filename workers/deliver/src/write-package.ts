import { createReadStream } from "node:fs";
import { mkdir } from "node:fs/promises";
import { dirname, join } from "node:path";
import { type Limits, openPayload, type Payload, type PayloadFile } from "@weibel/codec";
import { type Delivery, findPackage, linesOfDelivery } from "@weibel/ledger";
import { filePathsOf, isWhole, MESSAGES_FILE, RECORDS_FILE, readRecords } from "@weibel/rules";
import {
  type Content,
  type Gateway,
  OperatorError,
  syncFolder,
  writeDurably,
} from "@weibel/runtime";
import { Needs } from "./needs.js";

type Files = Map<string, () => Content>;

/** Writes the accepted messages of a package, with their files, into `folder`. */
export async function writePackage(gateway: Gateway, delivery: Delivery, folder: string) {
  const { ledger, archive, config } = gateway;
  const record = await findPackage(ledger.db, delivery.packageId ?? "");
  if (!record?.archiveKey) throw new OperatorError("The package is not in the archive.");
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
    const files: Files = payload
      ? await payloadFiles(payload, needs, entries, config.limits)
      : new Map();
    const archived = archive.folderOf(record.archiveKey);
    for (const name of withPair ? [record.envelopeFile, record.dataFile] : []) {
      if (name)
        files.set(files.has(name) ? `_${name}` : name, () =>
          createReadStream(join(archived, name)),
        );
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
): Promise<Files> {
  const byEntry = new Map(
    [...payload.messages, ...payload.files].map((file) => [file.index, file]),
  );
  const entries = (wanted: (number | null)[]) => wanted.flatMap((i) => byEntry.get(i ?? -1) ?? []);
  const paths = filePathsOf(payload);
  const chosen = new Map(entries(indexes).map((file) => [paths.deliveredPathOf(file), file]));
  for (const named of needs.attachments) {
    const meant = paths.meantBy(named);
    if (!needs.released && named.some((path) => !meant.has(path))) {
      throw new OperatorError("A checked attachment is missing from the archive.");
    }
    for (const [pathFileName, file] of meant)
      chosen.set(paths.deliveredPathOf(file, pathFileName), file);
  }
  const files: Files = new Map();
  for (const [path, file] of chosen)
    if (!needs.released || (await isWhole(file))) files.set(path, file.read);
  if (needs.lists.length > 0)
    files.set(RECORDS_FILE, () => recordLines(entries(needs.lists), limits));
  return files;
}

async function* recordLines(lists: PayloadFile[], limits: Limits) {
  for (const list of lists) {
    for await (const records of readRecords(list, limits)) {
      yield records.map((record) => `${JSON.stringify(record)}\n`).join("");
    }
  }
}

async function writeFiles(root: string, files: Files): Promise<void> {
  const folders = new Set([root]);
  for (const [path, content] of files) {
    const target = join(root, path);
    if (!folders.has(dirname(target))) await mkdir(dirname(target), { recursive: true });
    for (let at = dirname(target); !folders.has(at); at = dirname(at)) folders.add(at);
    await writeDurably(target, content());
  }
  for (const folder of folders) await syncFolder(folder);
}
