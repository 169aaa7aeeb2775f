import type { Session } from "./session.js";

/**
 * Keeps two processes off the same work. The locks belong to one connection, so they end with the
 * process, or 25 s after it froze. They save effort; constraints give the guarantee.
 */
export class Locks {
  readonly #newSession: () => Session;
  /** PostgreSQL grants a session the same lock again, so this process keeps its own count. */
  readonly #held = new Set<string>();
  #session: Promise<Session> | undefined;
  #lastQuery: Promise<unknown> = Promise.resolve();

  constructor(newSession: () => Session) {
    this.#newSession = newSession;
  }

  /** Runs `work` under the lock, or gives nothing at once if someone else has it. */
  async attempt<T>(name: string, work: () => Promise<T>): Promise<{ result: T } | undefined> {
    if (this.#held.has(name)) return undefined;
    this.#held.add(name);
    try {
      const session = await this.#connect();
      if (!(await this.#call(session, "pg_try_advisory_lock", name))) return undefined;
      try {
        return { result: await work() };
      } finally {
        // If the connection is gone, so is the lock.
        await this.#call(session, "pg_advisory_unlock", name).catch(() => {});
      }
    } finally {
      this.#held.delete(name);
    }
  }

  async close(): Promise<void> {
    const session = await this.#session?.catch(() => undefined);
    await session?.end();
  }

  async #call(session: Session, routine: string, name: string): Promise<boolean> {
    const text = `select ${routine}(hashtextextended($1, 0)) as done`;
    const query = this.#lastQuery.then(() => session.query<{ done: boolean }>(text, [name]));
    this.#lastQuery = query.catch(() => {});
    return (await query).rows[0]?.done === true;
  }

  #connect(): Promise<Session> {
    if (this.#session) return this.#session;
    const client = this.#newSession();
    const forget = () => {
      if (this.#session === session) this.#session = undefined;
    };
    client.on("error", forget).on("end", forget);
    const session = client.connect().then(async () => {
      await client.setUp();
      return client;
    });
    session.catch(() => {
      forget();
      client.cut();
    });
    this.#session = session;
    return session;
  }
}
