import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { inStep } from "../src/jobs/in-step.js";

/** Begins work that the test ends, and notes when its caller goes on. */
function begin(name, wentOn) {
  const settle = {};
  const work = new Promise((resolve, reject) => Object.assign(settle, { resolve, reject }));
  inStep(work).then(
    (result) => wentOn.push(`${name} ${result}`),
    (error) => wentOn.push(`${name} ${error.message}`),
  );
  return settle;
}

function stoppedTimers() {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => vi.useRealTimers());
}

test("work that begins together ends together, each with its own outcome", async () => {
  stoppedTimers();
  const wentOn = [];
  const [first, second] = [begin("first", wentOn), begin("second", wentOn)];
  await nextTurn();
  begin("later", wentOn).resolve("done");
  first.reject(new Error("failed"));
  await nextTurn();
  expect(wentOn).toEqual(["later done"]);
  second.resolve("done");
  await nextTurn();
  expect(wentOn.sort()).toEqual(["first failed", "later done", "second done"]);
});

test("work that hangs holds up the others only for a while", async () => {
  stoppedTimers();
  const wentOn = [];
  begin("hanging", wentOn);
  begin("quick", wentOn).resolve("done");
  await nextTurn();
  expect(wentOn).toEqual([]);
  await vi.runOnlyPendingTimersAsync();
  await nextTurn();
  expect(wentOn).toEqual(["quick done"]);
});
