import { addConsole, showProblem } from "@weibel/console";
import {
  guardRoutes,
  keepAuditTrail,
  Problem,
  problemOf,
  providePrintProcesses,
  sendProblem,
  takeWhatWasSeen,
} from "@weibel/http";
import type { Gateway, WorkerTools } from "@weibel/runtime";
import type { FastifyInstance, FastifyRequest } from "fastify";
import { serializerCompiler, validatorCompiler } from "fastify-type-provider-zod";
import { traceRequests } from "./trace-requests.js";
import { addApi } from "./v1/index.js";
import { publishOpenApi } from "./v1/openapi/index.js";

const HEADERS = {
  "content-security-policy": "default-src 'none'; frame-ancestors 'none'; sandbox",
  "x-content-type-options": "nosniff",
  "referrer-policy": "same-origin",
  "cross-origin-resource-policy": "same-origin",
  "cache-control": "no-store",
};

/** All but the health checks and the metrics. Whatever is added here is behind the guard. */
export async function addSite(site: FastifyInstance, gateway: Gateway, tools: WorkerTools) {
  site.setValidatorCompiler(validatorCompiler);
  site.setSerializerCompiler(serializerCompiler);
  site.setErrorHandler((error, request, reply) => {
    const answer = isFromPerson(request) ? showProblem : sendProblem;
    return answer(reply, problemOf(error, request, gateway.log));
  });
  traceRequests(site);
  site.addHook("onRequest", async (_request, reply) => void reply.headers(HEADERS));
  await guardRoutes(site, gateway);
  keepAuditTrail(site, gateway);
  takeWhatWasSeen(site);
  measureRequests(site, tools);
  providePrintProcesses(site, gateway);
  site.addHook("onResponse", async ({ method }) => void (method === "POST" && tools.relayNow()));
  site.setNotFoundHandler(() => {
    throw new Problem("not-found", "There is no such route. /openapi.json lists them all.");
  });

  await publishOpenApi(site);
  await site.register((api) => addApi(api, gateway), { prefix: "/api/v1" });
  await site.register((pages) => addConsole(pages, tools));
}

/** Some HTTP libraries ask for HTML too. So in the API, only a link that is followed without a token counts. */
function isFromPerson({
  url,
  method,
  headers: { accept, authorization = "" },
}: FastifyRequest): boolean {
  const isProgram =
    /^\/(api\/|openapi)/.test(url) && (method !== "GET" || /^Bearer /i.test(authorization));
  return !isProgram && accept?.includes("text/html") === true;
}

/** By the route's pattern. A URL may hold a search term, so none is ever logged or measured. */
function measureRequests(site: FastifyInstance, { metrics }: WorkerTools): void {
  const observe = metrics.histogram(
    "http_request_duration_seconds",
    "Answer time of the API and the console",
    [0.01, 0.05, 0.2, 1, 5, 30],
    ["route", "status"],
  );
  site.addHook("onResponse", async ({ method, routeOptions: { url } }, reply) => {
    const labels = { route: url ? `${method} ${url}` : "none", status: String(reply.statusCode) };
    observe(reply.elapsedTime / 1000, labels);
  });
}
