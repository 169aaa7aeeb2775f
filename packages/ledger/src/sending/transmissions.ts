import { type Selectable, sql } from "kysely";
import type { Db } from "../database/db.js";
import { PREPARED } from "../database/prepared.js";
import { sharedLookup, sharedLookupById, sharedWrite } from "../database/sharing.js";
import { handingOver } from "../delivering/handing-over.js";
import type { TransmissionFlag, TransmissionTable } from "./tables.js";

export type Transmission = Selectable<TransmissionTable>;

export const insertTransmission = sharedWrite<
  Omit<Transmission, "staging" | "writtenAt" | "flags">
>((db, transmissions) => db.insertInto("transmission").values(transmissions).execute());

/** Oldest first. */
export const transmissionsOf = sharedLookupById("packageId", async (db, ids) => {
  const query = sql<Transmission>`
    select * from transmission where package_id = any(${ids}) order by attempt ${PREPARED}`;
  return (await query.execute(db)).rows;
});

const selectSendings = sharedLookup("envelopeId", (db, ids) =>
  db
    .selectFrom("transmission")
    .innerJoin("package", "package.id", "transmission.packageId")
    .select(["package.id", "transmission.envelopeId", "participantId", "partnerId", "traceparent"])
    .select("messageType")
    .where("transmission.envelopeId", "=", sql<string>`any(${ids})`)
    .modifyEnd(PREPARED)
    .execute(),
);

/** The sending that an envelope id of ours belongs to. */
export async function findSendingByEnvelopeId(db: Db, envelopeId: string) {
  return (await selectSendings(db, envelopeId))[0];
}

export const { stage: stageTransmission, complete: completeTransmission } = handingOver({
  name: "transmission",
  key: "envelope_id",
  keyType: "text",
  doneAt: "written_at",
});

/** Gives false if the flag was set already. */
export async function flagTransmission(db: Db, envelopeId: string, flag: TransmissionFlag) {
  const { numUpdatedRows } = await db
    .updateTable("transmission")
    .set({ flags: sql`array_append(flags, ${flag})` })
    .where("envelopeId", "=", envelopeId)
    .where(sql<boolean>`not ${flag} = any(flags)`)
    .executeTakeFirst();
  return numUpdatedRows > 0n;
}

/** Ends the wait of every resending whose time has come. */
export function releaseDueTransmissions(db: Db, now: Date) {
  return db
    .updateTable("transmission")
    .from("package")
    .set({ dueAt: null })
    .whereRef("package.id", "=", "transmission.packageId")
    .where("dueAt", "<=", now)
    .returning(["package.id", "package.traceparent"])
    .execute();
}

export function findSilentSendings(db: Db, writtenBefore: Date) {
  const latest = sql<number>`(select max(attempt) from transmission where package_id = package.id)`;
  return db
    .selectFrom("package")
    .innerJoin("transmission", "transmission.packageId", "package.id")
    .select(["package.id", "participantId", "partnerId", "transmission.envelopeId"])
    .where("state", "=", "sent")
    .where("attempt", "=", latest)
    .where("writtenAt", "<=", writtenBefore)
    .where(sql<boolean>`not 'no-receipt' = any(flags)`)
    .limit(500)
    .execute();
}
