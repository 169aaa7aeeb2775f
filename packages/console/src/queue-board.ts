import { createBullBoard } from "@bull-board/api";
import { BullMQAdapter } from "@bull-board/api/bullMQAdapter";
import { FastifyAdapter } from "@bull-board/fastify";
import { reads } from "@weibel/http";
import { OperatorError, type Queues, viewableQueues } from "@weibel/runtime";
import type { FastifyInstance } from "fastify";

/** Bull Board sets styles inline, which the console's own pages never do. */
const POLICY =
  "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; base-uri 'self'; frame-ancestors 'none'";

/** For looking only: the ledger decides what is retried, and would undo any change made here. */
class LookingAdapter extends FastifyAdapter {
  override setApiRoutes(routes: Parameters<FastifyAdapter["setApiRoutes"]>[0]) {
    return super.setApiRoutes(routes.filter(({ method }) => method === "get"));
  }

  /** Its own handler would turn the guard's refusals into failures. */
  override setErrorHandler() {
    return super.setErrorHandler((error) => {
      throw error;
    });
  }
}

export async function addQueueBoard(site: FastifyInstance, queues: Queues): Promise<void> {
  site.addHook("onRoute", (route) => {
    route.config = { ...route.config, policy: { ...reads("queues").policy, unlimited: true } };
  });
  // Its commands would wait for Redis without end.
  site.addHook("preHandler", async () => {
    if (!queues.connected) throw new OperatorError("Redis does not answer.");
  });
  site.addHook("onSend", async (_request, reply, payload) => {
    reply.header("content-security-policy", POLICY);
    // Its page asks for web fonts from outside.
    const isPage = String(reply.getHeader("content-type")).startsWith("text/html");
    return isPage && typeof payload === "string"
      ? payload.replace(/<link href="https:[^>]*>/g, "")
      : payload;
  });

  const serverAdapter = new LookingAdapter().setBasePath(site.prefix);
  createBullBoard({
    serverAdapter,
    queues: (await viewableQueues(queues)).map(
      (queue) => new BullMQAdapter(queue, { readOnlyMode: true }),
    ),
    options: { uiConfig: { boardTitle: "Weibel", miscLinks: [{ text: "Weibel", url: "/" }] } },
  });
  await site.register(serverAdapter.registerPlugin());
}
