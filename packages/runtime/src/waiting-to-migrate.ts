import { setTimeout as sleep } from "node:timers/promises";
import { OlderProcessesError } from "@weibel/ledger";
import type { FastifyInstance } from "fastify";
import { readCertificate } from "./certificate.js";
import type { Config } from "./config/schema.js";

const LOOK_AGAIN = 1000;

interface Waiting {
  /** Is told why, whenever that has changed. */
  tell(reason: string): void;
  /** Where to answer health checks meanwhile. */
  http?: Config["http"];
  stopping?: AbortSignal;
}

/** Repeats `open` for as long as older processes keep it from migrating. Gives nothing if it is stopped. */
export async function waitingToMigrate<T>(
  open: () => Promise<T>,
  { tell, http, stopping }: Waiting,
): Promise<T | undefined> {
  let reason = "";
  let server: FastifyInstance | undefined;
  try {
    while (!stopping?.aborted) {
      try {
        return await open();
      } catch (error) {
        if (!(error instanceof OlderProcessesError)) throw error;
        server ??= http && (await answerMeanwhile(http));
        if (error.message !== reason) tell(error.message);
        reason = error.message;
      }
      await sleep(LOOK_AGAIN);
    }
    return undefined;
  } finally {
    await server?.close();
  }
}

/** A rolling update ends an old process only for a new one that is ready, so it asks with `waiting=ok`. */
async function answerMeanwhile(http: Config["http"]): Promise<FastifyInstance> {
  const { default: Fastify } = await import("fastify");
  const { listen } = await import("./http.js");
  const certificate = http.tls && (await readCertificate(http.tls));
  const server = Fastify({
    forceCloseConnections: true,
    ...(certificate && { https: certificate }),
  });
  server.get("/healthz", async () => ({ status: "alive" }));
  server.setNotFoundHandler(({ url }, reply) =>
    reply
      .code(url === "/readyz?waiting=ok" ? 200 : 503)
      .send({ status: "not ready", reason: "waiting for an older Weibel to stop" }),
  );
  await listen(server, http);
  return server;
}
