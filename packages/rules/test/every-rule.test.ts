// The rules that need no ledger. test/support/rule-coverage.ts checks that the others have a test too.
import { UnreadableError } from "@weibel/codec";
import { describe, expect, test } from "vitest";
import { rawZip } from "../../codec/test/support/raw-zip.js";
import { findingOf } from "../src/index.js";
import { familyCases } from "./cases/family-cases.js";
import { messageCases } from "./cases/message-cases.js";
import { packageCases } from "./cases/package-cases.js";
import { edited, linesOf, readZip, receive } from "./support/messages.js";
import { expectTranslated } from "./support/translated.js";

const contentCases = { ...messageCases, ...familyCases };

/** A finding says what to do and where that is written, and nothing about the person. */
function expectHelpful({ message, text, reference, path }) {
  expectTranslated({ message, text });
  expect(message).toMatch(/^\S.+ .+\.$/);
  expect(reference).toMatch(/, .*\S/);
  expect(`${message} ${path}`).not.toMatch(/Chappuis|Loïc|756\.?9|Begleitbrief|Verfügung\.|bürki/);
}

describe.each(Object.entries(contentCases))("%s", (rule, { grade, type, path, ...change }) => {
  describe.each(["receiving", "sending"])("on %s", (direction) => {
    const severity = grade[direction === "receiving" ? 0 : 1];

    test(severity ? `fails as ${severity}` : "is mended", async () => {
      const result = await receive(edited(type, change.fails), { direction, ...change.failsWith });
      expect(linesOf(result)).toEqual(severity ? [`${severity} ${rule} ${path}`] : []);
      result.findings.forEach(expectHelpful);
    });

    test("passes", async () => {
      const result = await receive(edited(type, change.passes), {
        direction,
        ...change.passesWith,
      });
      expect(linesOf(result)).toEqual([]);
    });
  });
});

describe.each(Object.entries(packageCases))("%s", (rule, { severity, fails, passes, besides }) => {
  async function findingsOf({ entries, limits }) {
    try {
      const { findings } = await readZip(rawZip(entries), { limits });
      return findings.filter((finding) => finding.rule !== besides);
    } catch (error) {
      if (error instanceof UnreadableError) return [findingOf(error.fault)];
      throw error;
    }
  }

  test(`fails as ${severity}`, async () => {
    const findings = await findingsOf(fails);
    expect([...new Set(findings.map((found) => `${found.severity} ${found.rule}`))]).toEqual([
      `${severity} ${rule}`,
    ]);
    findings.forEach(expectHelpful);
    for (const limit of Object.keys(fails.limits ?? {})) {
      expect(findings[0].message).toContain(`limits.${limit}`);
    }
  });

  test("passes", async () => {
    expect(await findingsOf(passes)).toEqual([]);
  });
});
