import { isRecord } from "@weibel/codec";
import { currentMoment, MOMENT } from "@weibel/operations";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { Problem } from "./problem.js";

// What is shown carries the moment at which it was read, and an action brings that moment back:
// in a form's field, or in a header. A caller who brings none acts on what there is now.

export const SEEN_HEADER = "weibel-seen";

const moments = new WeakMap<FastifyRequest, string>();

/** Call it before anything is read. */
export async function takeMoment(request: FastifyRequest): Promise<string> {
  const moment = await currentMoment(request.view.ledger.db);
  moments.set(request, moment);
  return moment;
}

export const momentOf = (request: FastifyRequest) => moments.get(request);

/** For a route of the API whose answer can be acted on. */
export const givingMoment = {
  async preHandler(request: FastifyRequest, reply: FastifyReply) {
    reply.header(SEEN_HEADER, await takeMoment(request));
  },
};

export function takeWhatWasSeen(site: FastifyInstance): void {
  site.addHook("preValidation", async (request) => {
    const { method, headers, body } = request;
    const isForm = headers["content-type"]?.startsWith("application/x-www-form-urlencoded");
    const seen = headers[SEEN_HEADER] ?? (isForm && isRecord(body) ? body.seen : undefined);
    if (method !== "POST" || seen === undefined) return;
    if (typeof seen !== "string" || !MOMENT.test(seen)) {
      throw new Problem("invalid", `Give ${SEEN_HEADER} as Weibel has given it.`);
    }
    request.view = { ...request.view, seen };
  });
}
