import { expect, onTestFinished, test, vi } from "vitest";
import { createServer } from "../src/http.js";
import { createLogger } from "../src/logger.js";
import { Metrics } from "../src/metrics.js";

test("routes that take a minute to set up do not end the start", async () => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => void vi.useRealTimers());
  const log = createLogger({ write() {} });
  const { server } = await createServer({ metrics: new Metrics(), notReady: async () => {}, log });
  onTestFinished(() => server.close());
  await server.register(async () => void (await vi.advanceTimersByTimeAsync(60_000)));
  expect((await server.inject("/readyz")).statusCode).toBe(200);
});
