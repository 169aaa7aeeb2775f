import { markFailed, startSpan } from "@weibel/runtime";
import type { FastifyInstance, FastifyRequest } from "fastify";

type Traced = ReturnType<typeof startSpan>;

/**
 * A span for each call of the API and each action in the console, in the caller's trace if it
 * names one. A path or a query may hold a person's name or number, so only the route is told.
 */
export function traceRequests(site: FastifyInstance): void {
  const spans = new WeakMap<FastifyRequest, Traced>();
  site.addHook("onRequest", (request, reply, done) => {
    const { method, protocol, headers, routeOptions } = request;
    const { url: route } = routeOptions;
    const parent = typeof headers.traceparent === "string" ? headers.traceparent : null;
    const isPage = (method === "GET" || method === "HEAD") && !route?.startsWith("/api/");
    if (isPage && !parent) return done();
    const attributes = {
      "http.request.method": method,
      "http.route": route,
      "url.scheme": protocol,
    };
    const name = route ? `${method} ${route}` : method;
    const traced = startSpan(name, { parent, kind: "SERVER", attributes });
    spans.set(request, traced);
    // Unlike the hook onResponse, this also comes when the caller hangs up.
    reply.raw.once("close", () => {
      const { headersSent, statusCode } = reply.raw;
      if (headersSent) traced.span.setAttribute("http.response.status_code", statusCode);
      if (statusCode >= 500) traced.enter(() => markFailed(String(statusCode)));
      traced.span.end();
    });
    traced.enter(done);
  });
  // The body is read in the socket's events, which know nothing of the span.
  site.addHook("preValidation", (request, _reply, done) => {
    const traced = spans.get(request);
    if (traced) traced.enter(done);
    else done();
  });
}
