import { consoleClearing, consoleWork } from "@weibel/rp";
import { readSecret, type WorkerDefinition } from "@weibel/runtime";
import { readRpMetrics } from "./rp-metrics.js";

export const api: WorkerDefinition = {
  name: "api",
  create: (gateway, tools) => ({
    jobs: [consoleWork(gateway)],
    loops: [consoleClearing(gateway)],
    async routes(server) {
      // A file that cannot be read is to stop the start, and not each request.
      readSecret("WEIBEL_API_TOKEN");
      tools.metrics.source("premium-reduction", (readings) => readRpMetrics(gateway, readings));
      // Loaded here, so that the other workers start without it.
      const { addSite } = await import("./site.js");
      await server.register((site) => addSite(site, gateway, tools));
    },
  }),
};
