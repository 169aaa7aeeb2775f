import type { Finding } from "@weibel/rules";
import { type Selectable, sql } from "kysely";
import type { Db } from "../database/db.js";
import { keepApart } from "../database/parts.js";
import { PREPARED } from "../database/prepared.js";
import {
  oneAtATime,
  sharedLookup,
  sharedLookupById,
  sharedStatement,
} from "../database/sharing.js";
import { unnestRows } from "../database/unnest-rows.js";
import { announce } from "../delivering/notices.js";
import type { PackageDetail } from "../events/event-types.js";
import { type NewEvent, recordEvent } from "../events/history.js";
import type { PackageState, PackageTable } from "./tables.js";

export type Package = Selectable<PackageTable>;
export type NewPackage = Omit<Package, "prunedAt" | "dismissedFrom" | "deliveredBefore">;

const insertPackages = sharedStatement<NewPackage, boolean>(async (db, records) => {
  const inserted = await db
    .insertInto("package")
    .values(
      records.map((record) => ({
        ...record,
        envelope: record.envelope && JSON.stringify(record.envelope),
        findings: JSON.stringify(record.findings),
      })),
    )
    .onConflict((conflict) => conflict.doNothing())
    .returning("id")
    .execute();
  return ({ id }) => inserted.some((row) => row.id === id);
});

/**
 * Gives false, and writes nothing, when another package holds the envelope's id. `notified` is whose
 * application learns of a quarantine, where the package names no participant.
 */
export async function insertPackage(
  db: Db,
  record: NewPackage,
  notified?: string,
): Promise<boolean> {
  const { findings } = record;
  if (!(await insertPackages(db, record))) return false;
  await recordChange(db, record.traceparent, notified, {
    at: record.createdAt,
    type: `package.${record.state}`,
    participantId: record.participantId,
    packageId: record.id,
    detail: { ...rulesOf(findings), duplicateOf: record.duplicateOf ?? undefined },
  });
  return true;
}

const selectPackages = sharedLookupById("id", async (db, ids) => {
  const query = sql<Package>`select * from package where id = any(${ids}) ${PREPARED}`;
  return (await query.execute(db)).rows;
});

/** Takes the `packageId` of a row that need not have one. */
export async function findPackage(db: Db, id: string | null): Promise<Package | undefined> {
  return id === null ? undefined : (await selectPackages(db, id))[0];
}

const lockPackages = sharedLookupById("id", async (db, ids) => {
  const query = sql<Package>`
    select * from package where id = any(${ids}) order by id for no key update ${PREPARED}`;
  return (await query.execute(db)).rows;
});

/** Holds the row until the transaction ends. */
export async function lockPackage(db: Db, id: string): Promise<Package | undefined> {
  await keepApart(db, `package ${id}`);
  return (await lockPackages(db, id))[0];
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

/** Newest first. */
export const findQuarantinedByPairName = sharedLookup("pairName", async (db, names) => {
  const query = sql<Package>`select * from package
    where state = 'quarantined' and pair_name = any(${names}) order by id desc ${PREPARED}`;
  return (await query.execute(db)).rows;
});

export interface PackageChange {
  from: readonly PackageState[];
  to: PackageState;
  at: Date;
  findings?: Finding[];
  test?: boolean;
  strayEntries?: number[];
  duplicateOf?: string | null;
  detail?: PackageDetail;
  dismissedFrom?: PackageState;
  /** By default, the new state names the event. */
  event?: "reopened";
}

type Moved = Pick<Package, "id" | "participantId" | "traceparent">;

const changePackages = sharedStatement<PackageChange & { id: string }, Moved | undefined>(
  async (db, changes) => {
    const wanted = unnestRows(
      changes,
      {
        id: "uuid",
        test: "boolean",
        duplicateOf: "uuid",
        findings: "jsonb",
        dismissedFrom: "text",
      },
      {
        setsDuplicateOf: ["boolean", ({ duplicateOf }) => duplicateOf !== undefined],
        fromStates: ["text", ({ from }) => `{${from}}`],
        toState: ["text", ({ to }) => to],
        strayEntries: ["text", ({ strayEntries }) => strayEntries && `{${strayEntries}}`],
      },
    );
    const { rows } = await sql<Moved>`
      update package set state = to_state, test = coalesce(given.test, package.test),
        findings = coalesce(given.findings, package.findings), dismissed_from = given.dismissed_from,
        stray_entries = coalesce(given.stray_entries::integer[], package.stray_entries),
        duplicate_of = case when sets_duplicate_of then given.duplicate_of else package.duplicate_of end
      from ${wanted} where package.id = given.id and state = any(from_states::text[])
      returning package.id, participant_id, traceparent ${PREPARED}`.execute(db);
    return ({ id }) => rows.find((row) => row.id === id.toLowerCase());
  },
);

/** Changes the state and records it. Gives false if the package is in none of the `from` states. */
export async function movePackage(db: Db, id: string, change: PackageChange): Promise<boolean> {
  const { to, at, findings, detail, event = to } = change;
  // One statement can change a row only once.
  const moved = await oneAtATime(db, `package ${id}`, () => changePackages(db, { ...change, id }));
  if (!moved) return false;
  await recordChange(db, moved.traceparent, undefined, {
    at,
    type: `package.${event}`,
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
  notified: string | undefined,
  event: NewEvent,
) {
  if (event.type !== "package.quarantined") return recordEvent(db, event);
  return announce(db, event, traceparent, event.participantId ?? notified ?? null);
}

function rulesOf(findings: Finding[] = []): PackageDetail {
  return findings.length > 0 ? { rules: [...new Set(findings.map(({ rule }) => rule))] } : {};
}
