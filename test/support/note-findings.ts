// Notes the rule ids that each test has found where it expected them, for rule-coverage.ts.
import { beforeEach, chai } from "vitest";

const MATCHERS = [
  ...["toBe", "toEqual", "toStrictEqual", "toMatchObject", "toHaveProperty"],
  ...["toContain", "toContainEqual", "toMatch", "toThrow"],
];
const RULE_ID = /(?<![\w-])[a-z][\w-]{0,30}\.[\w-]+/g;
const isWrapped = Symbol.for("weibel.noteFindings");
const running = Symbol.for("weibel.runningTest");

function* textsIn(expected, depth = 0) {
  if (typeof expected === "string") yield expected;
  else if (expected instanceof RegExp) yield expected.source.replaceAll("\\.", ".");
  else if (typeof expected === "object" && expected && !ArrayBuffer.isView(expected) && depth < 8) {
    // As in `expect.not.arrayContaining`.
    if (expected.inverse) return;
    for (const entry of Object.entries(expected)) {
      for (const part of entry) yield* textsIn(part, depth + 1);
    }
  }
}

function noting(matcher) {
  return function (...expected) {
    const result = matcher.apply(this, expected);
    const meta = globalThis[running]?.meta;
    if (!meta || chai.util.flag(this, "negate")) return result;
    const ids = [...textsIn(expected)].flatMap((text) => text.match(RULE_ID) ?? []);
    if (ids.length > 0) meta.found = [...new Set([...(meta.found ?? []), ...ids])];
    return result;
  };
}

// This file runs again for each test file of a worker.
if (!globalThis[isWrapped]) {
  globalThis[isWrapped] = true;
  for (const name of MATCHERS) chai.util.overwriteMethod(chai.Assertion.prototype, name, noting);
}

beforeEach(({ task }) => {
  globalThis[running] = task;
});
