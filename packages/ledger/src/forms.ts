import type { HoldReason, Outline } from "@weibel/rules";
import type { Generated, Selectable } from "kysely";
import type { Db } from "./connection.js";
import { keyHash } from "./ids.js";
import type { StoredMessage } from "./messages.js";
import { type Scope, within } from "./scope.js";

/** The way that a received eForm takes. */
export interface FormTable {
  messageRow: string;
  state: "routing" | "delivered" | "held" | "forwarded";
  holdReason: HoldReason | null;
  /** The operator's rules that fired. */
  rules: Generated<string[]>;
  identity: string;
  forwardedIn: string | null;
  changedAt: Date;
}

export type Form = Selectable<FormTable>;

/** What forwarding never changes about a form (§3.5). */
export function formIdentity(participantId: string, { header }: Outline): string {
  const { businessProcessId, ourBusinessReferenceId, subMessageType, testDeliveryFlag } = header;
  return keyHash(
    participantId,
    businessProcessId,
    ourBusinessReferenceId,
    subMessageType,
    testDeliveryFlag,
  );
}

export async function insertForm(
  db: Db,
  messageRow: string,
  identity: string,
  at: Date,
): Promise<Form> {
  return db
    .insertInto("form")
    .values({ messageRow, identity, state: "routing", changedAt: at })
    .returningAll()
    .executeTakeFirstOrThrow();
}

export function findForm(db: Db, messageRow: string): Promise<Form | undefined> {
  return db.selectFrom("form").selectAll().where("messageRow", "=", messageRow).executeTakeFirst();
}

export function formsToRoute(db: Db, packageId: string): Promise<StoredMessage[]> {
  return db
    .selectFrom("message")
    .innerJoin("form", "form.messageRow", "message.id")
    .selectAll("message")
    .where("packageId", "=", packageId)
    .where("form.state", "=", "routing")
    .orderBy("message.id")
    .execute();
}

export async function wasForwarded(db: Db, identity: string): Promise<boolean> {
  const query = db.selectFrom("form").select("messageRow").where("identity", "=", identity);
  return (await query.where("state", "=", "forwarded").executeTakeFirst()) !== undefined;
}

/** Gives false if the form is no longer as `seen`. */
export async function moveForm(
  db: Db,
  seen: Form,
  change: Pick<Form, "state" | "changedAt"> &
    Partial<Pick<Form, "holdReason" | "rules" | "forwardedIn">>,
): Promise<boolean> {
  const { numUpdatedRows } = await db
    .updateTable("form")
    .set({ holdReason: null, ...change })
    .where("messageRow", "=", seen.messageRow)
    .where("state", "=", seen.state)
    .where("forwardedIn", "is not distinct from", seen.forwardedIn)
    .executeTakeFirst();
  return numUpdatedRows > 0n;
}

export function heldForms(db: Db, scope?: Scope) {
  return db
    .selectFrom("form")
    .innerJoin("message", "message.id", "form.messageRow")
    .select(["messageRow", "holdReason", "form.rules", "changedAt"])
    .select(["participantId", "partnerId", "messageId", "messageType", "subMessageType"])
    .where("form.state", "=", "held")
    .where(within(scope))
    .orderBy("messageRow", "desc")
    .execute();
}
