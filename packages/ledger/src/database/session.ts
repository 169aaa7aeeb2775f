import { Socket } from "node:net";
import pg from "pg";

// A machine that loses power closes nothing, and a proxy answers keepalives in its name. A living
// process speaks on each session every few seconds, so the server may drop one that is mute for
// 25 s. With the 10 s that a silent waiter takes to notice, work resumes within 45 s.
const END_WITH_CLIENT = `
  set tcp_keepalives_idle = 30; set tcp_keepalives_interval = 10; set tcp_keepalives_count = 3;
  set idle_session_timeout = '25s'; set idle_in_transaction_session_timeout = '25s'`;

/** Names a row of `pg_stat_activity`. A process id alone is used again, and on other servers. */
export const SESSION_NAME = "pid || ' ' || extract(epoch from backend_start)";

/** A name from DATABASE_URL has replaced ours, which a migration must see. Both are kept. */
const NAME_APPLICATION = `case when application_name <> $1
  then set_config('application_name', left(application_name, 30) || ' ' || $1, false) end`;

/**
 * Errors after which a connection is of no more use. During a failover the address may lead to a
 * read-only standby. After a migration, a statement that was prepared before may no longer fit.
 */
const SPOILT = ["25006", "0A000"];

/** One connection to PostgreSQL, with a count of how long nothing has come over it. */
export class Session extends pg.Client {
  /** What the server knows it by. Absent until it is set up. */
  name: string | undefined;
  /** Seconds since it was heard from, or since the server said that it was at work. */
  quiet = 0;
  /** The server has said that it is not at work, or could not be reached. */
  doubted = false;
  #bytesRead = 0;
  readonly #applicationName: string | undefined;

  constructor(settings?: pg.ClientConfig) {
    super(settings);
    this.#applicationName = settings?.application_name;
    // Without a listener, a connection that the server drops would end the process.
    this.on("error", () => {});
    this.connection.on("errorMessage", ({ code }: pg.DatabaseError) => {
      if (SPOILT.includes(code ?? "")) setImmediate(() => this.cut());
    });
    // If its wait for a standby is cancelled, a commit is reported as done, with a mere warning.
    this.on("notice", ({ routine }) => routine === "SyncRepWaitForLSN" && this.#disown());
  }

  async setUp(): Promise<void> {
    // Many subqueries make a plan look costly, and compiling it takes seconds where running it takes none.
    await this.query(`${END_WITH_CLIENT}; set jit = off`);
    const { rows } = await this.query<{ name: string }>(
      `select ${SESSION_NAME} as name, ${NAME_APPLICATION}
      from pg_stat_activity where pid = pg_backend_pid()`,
      [this.#applicationName],
    );
    this.name = rows[0]?.name;
  }

  /** Part of a statement has yet to leave this machine. */
  get sending(): boolean {
    return this.connection.stream.writableLength > 0;
  }

  /** Gives true, and begins the count anew, if something has arrived since the last call. */
  hasSpoken(): boolean {
    const { stream } = this.connection;
    if (!(stream instanceof Socket) || stream.bytesRead === this.#bytesRead) return false;
    this.#bytesRead = stream.bytesRead;
    this.trust();
    return true;
  }

  trust(): void {
    this.quiet = 0;
    this.doubted = false;
  }

  /** Gives an idle session something to answer. An empty statement leaves a transaction as it is. */
  prompt(): void {
    if ("readyForQuery" in this && this.readyForQuery) this.query("-- heartbeat", () => {});
  }

  /** Fails whatever waits for this session. */
  cut(reason?: Error): void {
    this.connection.stream.destroy(reason);
  }

  /** At once, since the answer that reports success may have come in the same packet. */
  #disown(): void {
    this.connection.emit("error", new Error("Connection terminated with a commit unconfirmed"));
    this.cut();
  }
}
