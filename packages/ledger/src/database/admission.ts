import { sql } from "kysely";
import pLimit from "p-limit";
import type { Db } from "./db.js";
import type { Session } from "./session.js";

// One address leads to many servers over time: after a restart, a failover or a restore. What was
// read from one proves nothing about the next, and the next may have forgotten something. So a
// process works with one server at a time, and looks at each new one before it uses it.

/** Changes with every start of a server, and when the ledger is loaded into it anew. */
export const SERVER_ID = sql<string>`concat_ws(' ', extract(epoch from pg_postmaster_start_time()),
  (select oid from pg_database where datname = current_database()), pg_relation_filenode(to_regclass('logbook')))`;

/** A stretch of time with one server. Two are the same only if they are the same object. */
export interface Server {
  id: string;
  isReadOnly: boolean;
}

export interface Checks {
  /** Runs on every new connection. */
  connection(db: Db): Promise<unknown>;
  /** Runs once for each server. No connection to it is used until this has ended. */
  server(db: Db, server: Server): Promise<void>;
}

export class Admission {
  readonly #checks: Checks | undefined;
  readonly #sessions = new Set<Session>();
  readonly #inTurn = pLimit(1);
  #server: Server | undefined;

  constructor(checks: Checks | undefined) {
    this.#checks = checks;
  }

  /** The server of all open connections. Without one, the next may lead anywhere. */
  get server(): Server | undefined {
    return this.#sessions.size > 0 ? this.#server : undefined;
  }

  /** `db` runs its statements on `session`. */
  async admit(session: Session, db: Db): Promise<void> {
    await this.#checks?.connection(db);
    const found = await db
      .selectNoFrom([
        SERVER_ID.as("id"),
        sql<boolean>`current_setting('transaction_read_only') = 'on'`.as("isReadOnly"),
      ])
      .executeTakeFirstOrThrow();
    // A standby keeps its sessions when it is promoted, and has then not been looked at.
    if (found.isReadOnly) await sql`set default_transaction_read_only = on`.execute(db);
    await this.#inTurn(async () => {
      if (found.id !== this.#server?.id || found.isReadOnly !== this.#server.isReadOnly) {
        this.leave();
        await this.#checks?.server(db, found);
        this.#server = found;
      }
      if (session.connection.stream.destroyed) return;
      this.#sessions.add(session);
      session.connection.once("end", () => this.#sessions.delete(session));
    });
  }

  /** Fails whatever still runs on the present server, and has the next one looked at. */
  leave(): void {
    this.#server = undefined;
    for (const session of this.#sessions) session.cut();
    this.#sessions.clear();
  }
}
