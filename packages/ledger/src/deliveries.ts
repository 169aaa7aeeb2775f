import { type Selectable, sql } from "kysely";
import type { Db } from "./connection.js";
import { newId } from "./ids.js";
import type { StoredMessage } from "./messages.js";
import { addWork } from "./work.js";

/** One folder that appears for the business application. */
export interface DeliveryTable {
  id: string;
  participantId: string;
  /** The message type, or `events`. */
  folder: string;
  packageId: string | null;
  /** Where the folder stands ready. Once this is set, it is never built again. */
  staging: string | null;
  createdAt: Date;
  deliveredAt: Date | null;
}

export type Delivery = Selectable<DeliveryTable>;

export async function planDelivery(
  db: Db,
  delivery: Pick<Delivery, "id" | "participantId" | "folder" | "packageId" | "createdAt">,
  traceparent: string | null,
): Promise<void> {
  await db.insertInto("delivery").values(delivery).execute();
  await addWork(db, { queue: "deliver", subject: delivery.id, traceparent });
}

export function findDelivery(db: Db, id: string): Promise<Delivery | undefined> {
  return db.selectFrom("delivery").selectAll().where("id", "=", id).executeTakeFirst();
}

/** Only a package's first folder can have the package's id. */
export async function nextDeliveryId(db: Db, packageId: string): Promise<string> {
  return (await findDelivery(db, packageId)) ? newId() : packageId;
}

/** Plans one folder for these messages of a package. */
export async function planDeliveryOf(
  db: Db,
  messages: StoredMessage[],
  at: Date,
  traceparent: string | null,
) {
  const [first] = messages;
  if (!first?.packageId) return;
  const { packageId, participantId, messageType: folder } = first;
  const id = await nextDeliveryId(db, packageId);
  await planDelivery(db, { id, participantId, folder, packageId, createdAt: at }, traceparent);
  const rows = messages.map(({ id: row }) => row);
  await db
    .updateTable("message")
    .set({ deliveryId: id })
    .where("id", "=", sql<string>`any(${rows}::bigint[])`)
    .execute();
}

/** Records the intent. Gives the staging folder that counts, which is the first one recorded. */
export async function stageDelivery(db: Db, id: string, staging: string): Promise<string> {
  const row = await db
    .updateTable("delivery")
    .set({ staging: sql`coalesce(staging, ${staging})` })
    .where("id", "=", id)
    .returning("staging")
    .executeTakeFirstOrThrow();
  return row.staging ?? staging;
}

export async function completeDelivery(db: Db, id: string, at: Date): Promise<boolean> {
  const { numUpdatedRows } = await db
    .updateTable("delivery")
    .set({ deliveredAt: at })
    .where("id", "=", id)
    .where("deliveredAt", "is", null)
    .executeTakeFirst();
  return numUpdatedRows > 0n;
}

export interface MessageLine {
  id: string;
  entry: number | null;
  /** The message JSON as it was stored. */
  line: string;
}

const PAGE_BYTES = 1024 * 1024;

/** A delivery's messages in order, in pages that are bounded by size however large each one is. */
export async function* linesOfDelivery(db: Db, delivery: Delivery): AsyncGenerator<MessageLine[]> {
  const { rows: pages } = await sql<{ ids: string }>`
    select array_agg(id)::text as ids from (
      select id, sum(bytes) over (order by id) / ${PAGE_BYTES} as page from (
        select id, octet_length(body::text) as bytes from message
        where package_id = ${delivery.packageId} and delivery_id = ${delivery.id} offset 0
      ) as sized
    ) as lines group by page order by min(id)`.execute(db);
  for (const { ids } of pages) {
    const { rows } = await sql<MessageLine>`
      select line.* from (select unnest(${ids}::bigint[]) order by 1) as wanted(id), lateral (
        select id, entry, body::text as line from message where id = wanted.id offset 0
      ) as line order by wanted.id`.execute(db);
    yield rows;
  }
}
