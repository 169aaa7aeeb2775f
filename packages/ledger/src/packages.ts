import type { Envelope } from "@weibel/codec";
import type { Finding } from "@weibel/rules";
import type { JSONColumnType, Selectable } from "kysely";
import type { Db } from "./connection.js";
import type { PackageDetail } from "./event-types.js";
import { type NewEvent, recordEvent } from "./history.js";
import { announce } from "./notices.js";

/** `checked` stays for a package that has nothing to deliver. The last four are for sendings. */
export type PackageState =
  | "received"
  | "checked"
  | "delivered"
  | "duplicate"
  | "quarantined"
  | "dismissed"
  | "queued"
  | "sent"
  | "arrived"
  | "failed";

export interface PackageTable {
  id: string;
  direction: "in" | "out";
  state: PackageState;
  /** Ours. With the other facts of the envelope, absent where that was unreadable. */
  participantId: string | null;
  partnerId: string | null;
  envelopeId: string | null;
  messageType: string | null;
  envelope: JSONColumnType<Envelope | null, string | null>;
  test: boolean;
  /** The X of `envl_X.xml`. */
  pairName: string | null;
  archiveKey: string | null;
  envelopeFile: string | null;
  dataFile: string | null;
  dataSize: string | null;
  dataSha256: string | null;
  findings: JSONColumnType<Finding[]>;
  /** The zip's files that no message references. */
  strayEntries: number[];
  duplicateOf: string | null;
  traceparent: string | null;
  createdAt: Date;
  prunedAt: Date | null;
}

export type Package = Selectable<PackageTable>;
export type NewPackage = Omit<Package, "prunedAt">;

/**
 * Gives false, and writes nothing, when another package holds the envelope's id. `tell` is whose
 * application learns of a quarantine, where the package names no participant.
 */
export async function insertPackage(db: Db, record: NewPackage, tell?: string): Promise<boolean> {
  const { envelope, findings } = record;
  const inserted = await db
    .insertInto("package")
    .values({
      ...record,
      envelope: envelope && JSON.stringify(envelope),
      findings: JSON.stringify(findings),
    })
    .onConflict((conflict) => conflict.doNothing())
    .returning("id")
    .executeTakeFirst();
  if (!inserted) return false;
  await recordChange(db, record.traceparent, tell, {
    at: record.createdAt,
    type: `package.${record.state}`,
    participantId: record.participantId,
    packageId: record.id,
    detail: { ...rulesOf(findings), duplicateOf: record.duplicateOf ?? undefined },
  });
  return true;
}

/** Takes the `packageId` of a row that need not have one. */
export async function findPackage(db: Db, id: string | null): Promise<Package | undefined> {
  if (id === null) return undefined;
  return db.selectFrom("package").selectAll().where("id", "=", id).executeTakeFirst();
}

/** Holds the row until the transaction ends. */
export function lockPackage(db: Db, id: string): Promise<Package | undefined> {
  return db
    .selectFrom("package")
    .selectAll()
    .where("id", "=", id)
    .forNoKeyUpdate()
    .executeTakeFirst();
}

export function findHolderOfEnvelopeId(
  db: Db,
  { participantId, partnerId, envelopeId }: NewPackage,
): Promise<Package | undefined> {
  return db
    .selectFrom("package")
    .selectAll()
    .where("participantId", "=", participantId)
    .where("partnerId", "=", partnerId)
    .where("envelopeId", "=", envelopeId)
    .where("direction", "=", "in")
    .where("state", "not in", ["duplicate", "quarantined", "dismissed"])
    .where("duplicateOf", "is", null)
    .executeTakeFirst();
}

export function findQuarantinedByPairName(db: Db, pairName: string): Promise<Package[]> {
  return db
    .selectFrom("package")
    .selectAll()
    .where("state", "=", "quarantined")
    .where("pairName", "=", pairName)
    .orderBy("id", "desc")
    .execute();
}

export interface PackageChange {
  from: readonly PackageState[];
  to: PackageState;
  at: Date;
  findings?: Finding[];
  test?: boolean;
  strayEntries?: number[];
  duplicateOf?: string | null;
  detail?: PackageDetail;
}

/** Changes the state and records it. Gives false if the package is in none of the `from` states. */
export async function movePackage(db: Db, id: string, change: PackageChange): Promise<boolean> {
  const { from, to, at, findings, test, strayEntries, duplicateOf, detail } = change;
  const moved = await db
    .updateTable("package")
    .set({
      state: to,
      test,
      strayEntries,
      duplicateOf,
      findings: findings && JSON.stringify(findings),
    })
    .where("id", "=", id)
    .where("state", "in", from)
    .returning(["participantId", "traceparent"])
    .executeTakeFirst();
  if (!moved) return false;
  await recordChange(db, moved.traceparent, undefined, {
    at,
    type: `package.${to}`,
    participantId: moved.participantId,
    packageId: id,
    detail: { ...rulesOf(findings), ...detail },
  });
  return true;
}

/** A quarantine withholds mail, so the business application is told of it. */
function recordChange(
  db: Db,
  traceparent: string | null,
  tell: string | undefined,
  event: NewEvent,
) {
  if (event.type !== "package.quarantined") return recordEvent(db, event);
  return announce(db, event, traceparent, event.participantId ?? tell ?? null);
}

function rulesOf(findings: Finding[] = []): PackageDetail {
  return findings.length > 0 ? { rules: [...new Set(findings.map(({ rule }) => rule))] } : {};
}
