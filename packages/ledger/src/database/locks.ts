import { batched } from "./batched.js";
import type { Session } from "./session.js";

const TAKE_OR_RELEASE = `
  select case when take then pg_try_advisory_lock(key) else pg_advisory_unlock(key) end as done
  from unnest($1::text[], $2::boolean[]) with ordinality as wanted(name, take, position),
    hashtextextended(name, 0) as key
  order by position`;

/** Gives false for a lock that someone else has. */
const change = batched<Session, { name: string; take: boolean }, boolean>(
  async (session, changes) => {
    const values = [changes.map(({ name }) => name), changes.map(({ take }) => take)];
    const query = { name: "locks", text: TAKE_OR_RELEASE, values };
    const { rows } = await session.query<{ done: boolean }>(query);
    return (_, index) => rows[index]?.done === true;
  },
);

/**
 * Keeps two processes off the same work. The locks belong to one connection, so they end with the
 * process, or 25 s after it froze. They save effort; constraints give the guarantee.
 */
export class Locks {
  readonly #newSession: () => Session;
  /** PostgreSQL grants a session the same lock again, so this process keeps its own count. */
  readonly #held = new Set<string>();
  #session: Promise<Session> | undefined;

  constructor(newSession: () => Session) {
    this.#newSession = newSession;
  }

  /** Runs `work` under the lock, or gives nothing at once if someone else has it. */
  async attempt<T>(name: string, work: () => Promise<T>): Promise<{ result: T } | undefined> {
    if (this.#held.has(name)) return undefined;
    this.#held.add(name);
    try {
      const session = await this.#connect();
      if (!(await change(session, { name, take: true }))) return undefined;
      try {
        return { result: await work() };
      } finally {
        // If the connection is gone, so is the lock.
        await change(session, { name, take: false }).catch(() => {});
      }
    } finally {
      this.#held.delete(name);
    }
  }

  async close(): Promise<void> {
    const session = await this.#session?.catch(() => undefined);
    await session?.end();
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
