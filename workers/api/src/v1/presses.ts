import { Press, type PressRun } from "@weibel/operations";
import type { Gateway } from "@weibel/runtime";
import type { FastifyInstance, FastifyReply } from "fastify";
import { Problem } from "../problem.js";

type Purpose = "printing" | "reading";

declare module "fastify" {
  interface FastifyInstance {
    presses: Record<Purpose, Press>;
  }
}

/** There are two, so that nobody who turns a page waits for another's long print. */
export function providePresses(site: FastifyInstance, { config }: Gateway): void {
  site.decorate("presses", { printing: new Press(config), reading: new Press(config) });
  site.addHook("onClose", async () => {
    for (const press of Object.values(site.presses)) press.stop();
  });
}

/** Waits for its turn, and does no more work once the caller has gone. */
export function atPress<T>(
  reply: FastifyReply,
  purpose: Purpose,
  job: (run: PressRun) => Promise<T>,
): Promise<T> {
  return reply.server.presses[purpose].use((run) =>
    job((task, input, milliseconds) => {
      if (reply.raw.destroyed) throw new Problem("invalid", "The caller has hung up.");
      return run(task, input, milliseconds);
    }),
  );
}
