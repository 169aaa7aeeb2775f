import type { Selectable } from "kysely";
import type { Db } from "../database/db.js";
import type { SessionTable, TokenTable } from "./tables.js";

export type StoredToken = Selectable<TokenTable>;

/** Gives false if the name is taken. */
export async function insertToken(db: Db, token: StoredToken): Promise<boolean> {
  const insert = db.insertInto("token").values(token);
  const row = insert.onConflict((conflict) => conflict.doNothing()).returning("name");
  return (await row.executeTakeFirst()) !== undefined;
}

export function allTokens(db: Db): Promise<StoredToken[]> {
  return db.selectFrom("token").selectAll().orderBy("name").execute();
}

export function findValidToken(db: Db, hash: string): Promise<StoredToken | undefined> {
  const token = db.selectFrom("token").selectAll().where("hash", "=", hash);
  return token.where("revokedAt", "is", null).executeTakeFirst();
}

export function markTokenRevoked(db: Db, name: string, at: Date) {
  return db
    .updateTable("token")
    .set((eb) => ({ revokedAt: eb.fn.coalesce("revokedAt", eb.val(at)) }))
    .where("name", "=", name)
    .returningAll()
    .executeTakeFirst();
}

/** Clears out the sessions that have expired, too. */
export async function insertSession(db: Db, session: SessionTable, now: Date): Promise<void> {
  await db.deleteFrom("session").where("expiresAt", "<=", now).execute();
  await db.insertInto("session").values(session).execute();
}

export async function tokenHashOfSession(db: Db, hash: string, now: Date) {
  const session = db.selectFrom("session").select("tokenHash").where("hash", "=", hash);
  return (await session.where("expiresAt", ">", now).executeTakeFirst())?.tokenHash;
}

export async function deleteSession(db: Db, hash: string): Promise<void> {
  await db.deleteFrom("session").where("hash", "=", hash).execute();
}

/** Random, and known to all processes of one installation. */
export async function installationSecret(db: Db): Promise<string> {
  return (await db.selectFrom("installation").select("secret").executeTakeFirstOrThrow()).secret;
}
