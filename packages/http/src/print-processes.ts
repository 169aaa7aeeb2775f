import { PrintProcess, type RunPrintTask } from "@weibel/printing";
import type { Gateway } from "@weibel/runtime";
import type { FastifyInstance, FastifyReply } from "fastify";
import { Problem } from "./problem.js";

type Purpose = "printing" | "reading";

declare module "fastify" {
  interface FastifyInstance {
    printProcesses: Record<Purpose, PrintProcess>;
  }
}

/** There are two, so that nobody who turns a page waits for another's long print. */
export function providePrintProcesses(site: FastifyInstance, { config }: Gateway): void {
  site.decorate("printProcesses", {
    printing: new PrintProcess(config),
    reading: new PrintProcess(config),
  });
  site.addHook("onClose", async () => {
    for (const printProcess of Object.values(site.printProcesses)) printProcess.stop();
  });
}

/** Does no more work once the caller has gone. */
export function inPrintProcess<T>(
  reply: FastifyReply,
  purpose: Purpose,
  job: (run: RunPrintTask) => Promise<T>,
): Promise<T> {
  return reply.server.printProcesses[purpose].use((run) =>
    job((...order) => {
      if (reply.raw.destroyed) throw new Problem("invalid", "The caller has hung up.");
      return run(...order);
    }),
  );
}
