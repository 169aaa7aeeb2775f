import pg from "pg";

const PATIENCE = 30_000;
const ROUNDS = 5;

/**
 * Whether a pooler, such as PgBouncer in transaction mode, hands server sessions from one client to
 * the next. It then changes one client's session, or gives two clients the same. These connections
 * set nothing, since whatever they set would stay for the pooler's other clients.
 */
export async function sharesSessions(url: string): Promise<boolean> {
  const clients: pg.Client[] = [];
  async function connect() {
    const client = new pg.Client({
      connectionString: url,
      connectionTimeoutMillis: PATIENCE,
      query_timeout: PATIENCE,
    });
    await client.on("error", () => {}).connect();
    clients.push(client);
    return client;
  }
  try {
    const first = await connect();
    const own = await processOf(first);
    // PostgreSQL greets a client with the id of its process. A pooler makes one up.
    if ("processID" in first && first.processID === own) return false;
    const second = await connect();
    for (let round = 0; round < ROUNDS; round++) {
      if ((await processOf(first)) !== own || (await processOf(second)) === own) return true;
    }
    return false;
  } finally {
    for (const client of clients) void client.end();
  }
}

async function processOf(client: pg.Client): Promise<number | undefined> {
  return (await client.query<{ pid: number }>("select pg_backend_pid() as pid")).rows[0]?.pid;
}
