import { beginAudit } from "@weibel/operations";
import { describeError, type Gateway } from "@weibel/runtime";
import type { FastifyInstance, FastifyRequest } from "fastify";
import { policyOf } from "./guard.js";

interface Entry {
  subjects: string[];
  settle: Awaited<ReturnType<typeof beginAudit>>;
}

const entries = new WeakMap<FastifyRequest, Entry>();

/** Notes in the request's audit entry what it shows or changes. */
export function note(
  request: FastifyRequest,
  kind: "message" | "package" | "case" | "token" | "person" | "run",
  items: readonly (string | { id: string })[],
): void {
  noteSubjects(
    request,
    items.map((item) => `${kind}:${typeof item === "string" ? item : item.id}`),
  );
}

/** For subjects that are spelled out already, such as `message:17`. */
export function noteSubjects(request: FastifyRequest, subjects: readonly string[]): void {
  const noted = entries.get(request)?.subjects;
  for (const subject of subjects) noted?.push(subject);
}

/** An entry is begun before the handler runs, and settled before the answer leaves. */
export function keepAuditTrail(site: FastifyInstance, gateway: Gateway): void {
  site.addHook("onRequest", async (request) => {
    const { audited, name: action } = policyOf(request);
    if (!audited || !request.identity) return;
    const settle = await beginAudit(gateway, { actor: request.identity.caller.name, action });
    entries.set(request, { subjects: [], settle });
  });

  site.addHook("onSend", async (request, { statusCode }) => {
    const entry = entries.get(request);
    if (!entry) return;
    entries.delete(request);
    const outcome = statusCode < 400 ? "done" : statusCode < 500 ? "refused" : "failed";
    await entry.settle(outcome, entry.subjects).catch((error: unknown) => {
      // A view can still be withheld. An action has happened, and its caller must learn that.
      if (policyOf(request).role !== "operator") throw error;
      gateway.log.error({ error: describeError(error) }, "could not settle an audit entry");
    });
  });
}
