import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { readdir, stat } from "node:fs/promises";
import { join } from "node:path";
import { archivedPackages, archivedReceipts, findPackage, type Package } from "@weibel/ledger";
import {
  type Archive,
  describeError,
  errorCode,
  type Gateway,
  OperatorError,
} from "@weibel/runtime";
import { addOffender, type Invariant, newInvariant } from "./invariant.js";

type Kept = Pick<Package, "archiveKey" | "envelopeFile" | "dataFile" | "dataSize" | "dataSha256">;

export async function checkPackageCopies({ ledger, archive }: Gateway, hashes: boolean) {
  const present = newInvariant(
    "archive.package",
    "Every package that is not pruned has its files in the archive, at their size",
    "package",
  );
  const unchanged = newInvariant(
    "archive.hash",
    "Every archived payload has its SHA-256",
    "package",
  );
  async function blame(check: Invariant, id: string) {
    // It may have been pruned since its page was read.
    if (!(await findPackage(ledger.db, id))?.prunedAt) addOffender(check, id);
  }
  for await (const page of archivedPackages(ledger.db)) {
    const found = await Promise.all(page.map((kept) => hasFiles(archive, kept).catch(asMissing)));
    for (const [index, kept] of page.entries()) {
      if (!found[index]) await blame(present, kept.id);
      else if (hashes && !(await hasHash(archive, kept).catch(asMissing)))
        await blame(unchanged, kept.id);
    }
  }
  return hashes ? [present, unchanged] : [present];
}

export async function checkReceiptCopies({ ledger, archive }: Gateway): Promise<Invariant> {
  const check = newInvariant("archive.receipt", "Every receipt is in the archive", "receipt");
  const hasFile = async (key: string) =>
    (await readdir(archive.folderOf(key))).some((name) => !name.startsWith("."));
  for await (const page of archivedReceipts(ledger.db)) {
    const found = await Promise.all(
      page.map(({ archiveKey }) => hasFile(archiveKey ?? "").catch(asMissing)),
    );
    for (const [index, { id }] of page.entries()) if (!found[index]) addOffender(check, id);
  }
  return check;
}

async function hasFiles(archive: Archive, kept: Kept): Promise<boolean> {
  if (!kept.archiveKey) return false;
  if (kept.envelopeFile) await stat(join(archive.folderOf(kept.archiveKey), kept.envelopeFile));
  return !kept.dataFile || String((await stat(archive.dataPathOf(kept))).size) === kept.dataSize;
}

async function hasHash(archive: Archive, kept: Kept): Promise<boolean> {
  if (!kept.dataFile) return true;
  const hash = createHash("sha256");
  for await (const chunk of createReadStream(archive.dataPathOf(kept))) hash.update(chunk);
  return hash.digest("hex") === kept.dataSha256;
}

/** Any other failure says nothing about the copy, and its own words would name the file. */
function asMissing(error: unknown): false {
  if (["ENOENT", "ENOTDIR", "EISDIR"].includes(errorCode(error) ?? "")) return false;
  throw new OperatorError(`Cannot read the archive (${describeError(error)}).`);
}
