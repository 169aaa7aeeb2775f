import { EventEmitter, once } from "node:events";
import { Server as TlsServer } from "node:tls";
import Fastify, { type FastifyInstance } from "fastify";
import {
  type Certificate,
  certificateRenewal,
  readCertificate,
  type TlsFiles,
} from "./certificate.js";
import type { Config } from "./config/schema.js";
import { errorCode, OperatorError } from "./errors.js";
import type { Logger } from "./logger.js";
import { RunningLoop } from "./loop.js";
import type { Metrics } from "./metrics.js";

interface ServerOptions {
  metrics: Metrics;
  /** Gives the reason, or nothing when the process can do its work. */
  notReady(): Promise<string | undefined>;
  tls: TlsFiles | undefined;
  log: Logger;
}

export interface Server {
  server: FastifyInstance;
  /** Refuses further requests, and waits for the running ones. Health checks and metrics go on. */
  drain(): Promise<void>;
}

const STOPPING = {
  type: "urn:weibel:problem:stopping",
  title: "This process is stopping",
  status: 503,
  detail: "Nothing of the request was done. Send it again.",
};
const PROBES = ["/healthz", "/readyz", "/metrics"];

export async function createServer({
  metrics,
  notReady,
  tls,
  log,
}: ServerOptions): Promise<Server> {
  const certificate = tls && (await readCertificate(tls));
  const server = Fastify({
    // By default, a start that is only slow, on a busy machine, fails after ten seconds.
    pluginTimeout: 0,
    forceCloseConnections: true,
    ...(certificate && { https: certificate }),
  });
  const listener = server.server;
  if (certificate && listener instanceof TlsServer) {
    const use = (renewed: Certificate) => listener.setSecureContext(renewed);
    const renewal = new RunningLoop(certificateRenewal(tls, certificate, use, log), log);
    server.addHook("onClose", () => renewal.stop());
  }
  const drain = countRequests(server);
  server.get("/healthz", async () => ({ status: "alive" }));
  server.get("/readyz", async (_request, reply) => {
    const reason = await notReady();
    return reason ? reply.code(503).send({ status: "not ready", reason }) : { status: "ready" };
  });
  server.get("/metrics", async ({ url }, reply) => {
    // A proxy withholds this path, and may not know its other spellings, such as /%6Detrics.
    if (!url.startsWith("/metrics")) return reply.callNotFound();
    const { contentType, text } = await metrics.render();
    return reply.type(contentType).send(text);
  });
  return { server, drain };
}

function countRequests(server: FastifyInstance): Server["drain"] {
  const requests = new EventEmitter();
  let running = 0;
  let isDraining = false;
  server.addHook("onRequest", async ({ routeOptions }, reply) => {
    if (PROBES.includes(routeOptions.url ?? "")) return;
    if (isDraining) {
      return reply
        .code(503)
        .headers({ "retry-after": "1", connection: "close" })
        .type("application/problem+json")
        .send(STOPPING);
    }
    running += 1;
    reply.raw.once("close", () => --running === 0 && requests.emit("ended"));
  });
  return async () => {
    isDraining = true;
    if (running > 0) await once(requests, "ended");
  };
}

export async function listen(server: FastifyInstance, { host, port }: Config["http"]) {
  try {
    return await server.listen({ host, port });
  } catch (error) {
    const code = errorCode(error);
    if (!code?.startsWith("E")) throw error;
    throw new OperatorError(
      `Cannot listen on ${host}:${port} (${code}). Change http.host or http.port, or pass --port.`,
    );
  }
}
