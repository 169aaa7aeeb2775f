import pg from "pg";
import { SESSION_NAME, Session } from "./session.js";

// In seconds of quiet. They are counted by a timer and not read from a clock, so that the time in
// which this process was frozen or busy is not held against the server.
const PROMPT_AFTER = 2;
const INQUIRE_AFTER = 4;
const CUT_AFTER = 10;
/** For a large statement that is still on its way, and for a server that cannot be asked. */
const CUT_UNPROVEN_AFTER = 25;

const INQUIRY_TIMEOUT = 5000;

export class SilentConnectionError extends Error {
  override name = "SilentConnectionError";

  constructor() {
    super("Connection terminated because PostgreSQL has gone silent on it");
  }
}

/**
 * Ends connections that have gone silent without being closed, as after a failover. A time limit
 * cannot tell those from a statement that runs for minutes. So the watch asks the server, over a
 * new connection, whether a quiet session is at work.
 */
export class SessionWatch {
  /** A `pg.Client` whose every instance is watched. */
  readonly Session: typeof Session;
  readonly #settings: pg.ClientConfig;
  readonly #onCut: (error: Error) => void;
  readonly #sessions = new Set<Session>();
  #timer: NodeJS.Timeout | undefined;
  #inquiring = false;

  constructor(settings: pg.ClientConfig, onCut: (error: Error) => void) {
    this.#settings = settings;
    this.#onCut = onCut;
    const watch = (session: Session) => this.#add(session);
    this.Session = class extends Session {
      constructor(config = settings) {
        super(config);
        watch(this);
      }
    };
  }

  /** True while work may be stuck on a connection that is silent. */
  get hasDoubts(): boolean {
    return [...this.#sessions].some(({ doubted }) => doubted);
  }

  #add(session: Session): void {
    this.#sessions.add(session);
    this.#timer ??= setInterval(() => this.#tick(), 1000).unref();
    session.connection.once("end", () => this.#sessions.delete(session));
  }

  #tick(): void {
    if (this.#sessions.size === 0) {
      clearInterval(this.#timer);
      this.#timer = undefined;
    }
    for (const session of this.#sessions) {
      if (!session.hasSpoken() && ++session.quiet >= PROMPT_AFTER) session.prompt();
    }
    const suspects = [...this.#sessions].filter(({ quiet }) => quiet >= INQUIRE_AFTER);
    if (suspects.length > 0 && !this.#inquiring) void this.#inquire(suspects);
  }

  async #inquire(suspects: Session[]): Promise<void> {
    this.#inquiring = true;
    const timeouts = { connectionTimeoutMillis: INQUIRY_TIMEOUT, query_timeout: INQUIRY_TIMEOUT };
    const inquirer = new Session({ ...this.#settings, ...timeouts });
    const stillQuiet = () =>
      suspects.filter((one) => !one.hasSpoken() && one.quiet >= INQUIRE_AFTER);
    try {
      await inquirer.connect();
      const working = await findWorking(inquirer, suspects);
      for (const session of suspects) if (working.has(session.name)) session.trust();
      const silent = overdue(stillQuiet(), CUT_AFTER);
      // The server's side goes first: it holds the locks that the next attempt will need.
      if (silent.length > 0) await terminate(inquirer, silent).finally(() => this.#cut(silent));
    } catch (error) {
      // A server that refuses one more connection may well be at work for the others.
      const refused = error instanceof pg.DatabaseError;
      if (!refused) this.#cut(overdue(stillQuiet(), CUT_UNPROVEN_AFTER));
    } finally {
      void inquirer.end();
      inquirer.cut();
      this.#inquiring = false;
    }
  }

  #cut(sessions: Session[]): void {
    if (sessions.length === 0) return;
    const error = new SilentConnectionError();
    this.#onCut(error);
    for (const session of sessions) {
      this.#sessions.delete(session);
      session.cut(error);
    }
  }
}

/** Doubts them all, and gives those that were doubted before: an answer may just be on its way. */
function overdue(sessions: Session[], seconds: number): Session[] {
  const found = sessions.filter(
    ({ doubted, quiet, sending }) => doubted && quiet >= (sending ? CUT_UNPROVEN_AFTER : seconds),
  );
  for (const session of sessions) session.doubted = true;
  return found;
}

const AMONG = `from pg_stat_activity where ${SESSION_NAME} = any($1)`;
const namesOf = (sessions: Session[]) => sessions.flatMap(({ name }) => name ?? []);

/** A session that waits for a lock is at work. One that waits for us, while we wait for it, is not. */
async function findWorking(inquirer: Session, sessions: Session[]) {
  const { rows } = await inquirer.query<{ name: string }>(
    `select ${SESSION_NAME} as name ${AMONG} and wait_event_type is distinct from 'Client'`,
    [namesOf(sessions)],
  );
  return new Set<string | undefined>(rows.map(({ name }) => name));
}

async function terminate(inquirer: Session, sessions: Session[]): Promise<void> {
  await inquirer.query(`select pg_terminate_backend(pid) ${AMONG}`, [namesOf(sessions)]);
}
