import { type Selectable, sql } from "kysely";
import type { Db } from "../database/db.js";
import { newId } from "../database/ids.js";
import { PREPARED } from "../database/prepared.js";
import { sharedLookupById, sharedStatement, sharedWrite } from "../database/sharing.js";
import { unnestRows } from "../database/unnest-rows.js";
import { addWork } from "../jobs/work.js";
import type { StoredMessage } from "../mail/messages.js";
import { handingOver } from "./handing-over.js";
import type { DeliveryTable } from "./tables.js";

export type Delivery = Selectable<DeliveryTable>;

type PlannedDelivery = Pick<
  Delivery,
  "id" | "participantId" | "folder" | "packageId" | "createdAt"
>;

const insertDeliveries = sharedWrite<PlannedDelivery>((db, deliveries) =>
  db.insertInto("delivery").values(deliveries).execute(),
);

export async function planDelivery(
  db: Db,
  delivery: PlannedDelivery,
  traceparent: string | null,
): Promise<void> {
  await insertDeliveries(db, delivery);
  await addWork(db, { queue: "deliver", subject: delivery.id, traceparent });
}

const selectDeliveries = sharedLookupById("id", async (db, ids) => {
  const query = sql<Delivery>`select * from delivery where id = any(${ids}) ${PREPARED}`;
  return (await query.execute(db)).rows;
});

export async function findDelivery(db: Db, id: string): Promise<Delivery | undefined> {
  return (await selectDeliveries(db, id))[0];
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

export const { stage: stageDelivery, complete: completeDelivery } = handingOver({
  name: "delivery",
  key: "id",
  keyType: "uuid",
  doneAt: "delivered_at",
});

export interface MessageLine {
  id: string;
  entry: number | null;
  /** The message JSON as it was stored. */
  line: string;
}

const PAGE_BYTES = 1024 * 1024;

type Page = { deliveryId: string; ids: string } & Partial<MessageLine>;

/** A first page of one message, which is all that most deliveries have, comes along. */
const pagesOf = sharedStatement<Delivery, Page[]>(async (db, deliveries) => {
  const { rows } = await sql<Page>`
    select given.id as delivery_id, ids, sole.*
    from ${unnestRows(deliveries, { id: "uuid", packageId: "uuid" })}, lateral (
      select array_agg(id)::text as ids, min(id) as first, count(*) = 1 and page = 0 as is_sole from (
        select id, sum(bytes) over (order by id) / ${PAGE_BYTES} as page from (
          select id, octet_length(body::text) as bytes from message
          where package_id = given.package_id and delivery_id = given.id offset 0
        ) as sized
      ) as lines group by page
    ) as pages left join lateral (
      select id, entry, body::text as line from message where id = first and is_sole offset 0
    ) as sole on true
    order by first ${PREPARED}`.execute(db);
  return ({ id }) => rows.filter(({ deliveryId }) => deliveryId === id);
});

/** A delivery's messages in order, in pages that are bounded by size however large each one is. */
export async function* linesOfDelivery(db: Db, delivery: Delivery): AsyncGenerator<MessageLine[]> {
  for (const { ids, id, entry = null, line } of await pagesOf(db, delivery)) {
    yield id && line ? [{ id, entry, line }] : await linesOf(db, ids);
  }
}

async function linesOf(db: Db, ids: string): Promise<MessageLine[]> {
  const { rows } = await sql<MessageLine>`
    select line.* from (select unnest(${ids}::bigint[]) order by 1) as wanted(id), lateral (
      select id, entry, body::text as line from message where id = wanted.id offset 0
    ) as line order by wanted.id`.execute(db);
  return rows;
}
