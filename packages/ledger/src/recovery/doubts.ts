import { type Selectable, sql } from "kysely";
import type { Db } from "../database/db.js";
import { newId } from "../database/ids.js";
import type { Package } from "../mail/packages.js";
import type { DoubtReason, DoubtTable } from "./tables.js";

export type Doubt = Selectable<DoubtTable>;

interface NewDoubt {
  reasons: [DoubtReason, ...string[]];
  since: Date;
  packageId?: string | null;
  deliveryId?: string;
  holdsBack?: boolean;
}

/** The same doubt is raised only once. Gives what a person has said about it so far. */
export async function raiseDoubt(db: Db, doubt: NewDoubt): Promise<Doubt["state"]> {
  const { reasons, since, packageId = null, deliveryId = null, holdsBack = false } = doubt;
  const { rows } = await sql<Pick<Doubt, "state">>`
    insert into doubt (id, reasons, since, package_id, delivery_id, holds_back)
    values (${newId()}, ${reasons}, ${since}, ${packageId}, ${deliveryId}, ${holdsBack})
    on conflict (coalesce(delivery_id, package_id), (reasons[1])) do update set since = doubt.since
    returning state`.execute(db);
  return rows[0]?.state ?? "open";
}

export function findDoubt(db: Db, id: string): Promise<Doubt | undefined> {
  return db.selectFrom("doubt").selectAll().where("id", "=", id).executeTakeFirst();
}

/** Gives false if it is not in the state `from`. */
export async function moveDoubt(tx: Db, id: string, from: Doubt["state"], to: Doubt["state"]) {
  const doubt = tx.updateTable("doubt").set({ state: to }).where("id", "=", id);
  return (await doubt.where("state", "=", from).executeTakeFirst()).numUpdatedRows > 0n;
}

export async function hasOpenDoubts(db: Db): Promise<boolean> {
  const { rows } = await sql`select from doubt where state = 'open' limit 1`.execute(db);
  return rows.length > 0;
}

const holdsBack = ({ participantId, partnerId, messageType }: Package) => sql`
  holds_back and exists (select from package where id = package_id
    and (participant_id, partner_id, message_type) = (${participantId}, ${partnerId}, ${messageType}))`;

/** Whether its partner has had a bundle of this type that the books no longer know, or it is held for that. */
export async function areBooksBehind(db: Db, bundle: Package): Promise<boolean> {
  const { rows } = await sql`
    select from doubt where package_id = ${bundle.id} and reasons[1] = 'books-behind'
    union all select from doubt where ${holdsBack(bundle)} and package_id < ${bundle.id} limit 1`.execute(
    db,
  );
  return rows.length > 0;
}

export async function stopHoldingBack(tx: Db, bundle: Package): Promise<void> {
  await sql`update doubt set holds_back = false where ${holdsBack(bundle)}`.execute(tx);
}

/** Undoes the recording of a delivery that was never made. */
export async function reopenDelivery(tx: Db, id: string): Promise<void> {
  await sql`update delivery set delivered_at = null where id = ${id} and staging is null`.execute(
    tx,
  );
}

/** True of a delivery's or a package's id in `column` that waits for a person. */
export const isInDoubt = (column: string) => sql`exists (
  select from doubt where state = 'open' and coalesce(doubt.delivery_id, doubt.package_id) = ${sql.ref(column)})`;
