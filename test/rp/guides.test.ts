import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, test } from "vitest";
import { install, participants } from "../support/office.js";
import { ROOT } from "../support/processes.js";
import { unscheduled } from "../support/rp.js";

/** The commands run on the real clock, so the guides' years move along with it. */
function thisYear(text) {
  const shift = new Date().getUTCFullYear() - 2027;
  return text.replace(/\b202[56]\b/g, (year) => Number(year) + shift);
}

/** Runs a guide's commands in an installation with no workers. `printed(words)` is what the last with them gave. */
async function follow(guide, role) {
  const page = thisYear(await readFile(join(ROOT, "docs", guide), "utf8"));
  const site = await install({ participants: [participants[role]], ...unscheduled() });
  for (const [, name, table] of page.matchAll(/`(\w+\.csv)`:\n\n```csv\n(.*?)```/gs)) {
    await writeFile(join(site.folder, name), table);
  }
  const blocks = [...page.matchAll(/```sh\n(.*?)```/gs)].map(([, block]) => block).join("");
  const outputs = [];
  for (const [, line] of blocks.matchAll(/^weibel (.*?)( +#.*)?$/gm)) {
    const args = line.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ""));
    const { code, stdout, stderr } = await site.cli(...args);
    expect([line, code, stderr]).toEqual([line, 0, ""]);
    outputs.push({ line, stdout });
  }
  return { site, printed: (words) => outputs.findLast(({ line }) => line.includes(words)).stdout };
}

test("the agency's guide can be followed", async () => {
  const { site, printed } = await follow("rp-agency.md", "agency");
  expect(printed("import-decrees decrees")).toBe(
    "2 rows: 2 decrees for the next batch, 0 unchanged.\n",
  );
  expect(printed("rp run")).toMatch(/5201 to 7-27-1 +2 messages +sent/);
  expect(printed("--stop-month")).toContain("2 stops for the next batch.");
  expect(printed("import-stops")).toBe("2 rows: 1 stop for the next batch, 1 unchanged.\n");
  for (const words of ["withdraw F-1042", "withdraw --import"]) {
    expect(printed(words)).toBe("1 withdrawn, 0 sent already.\n");
  }
  const { json } = await site.cli("deadlines", "--json");
  expect(json.filter(({ kind }) => kind === "decree")).toMatchObject(
    Array(2).fill({ direction: "awaited", partnerId: "7-27-1", overdue: false }),
  );
  expect((await site.cli("rp", "stop", "F-1041")).code).toBe(2);
  expect((await site.cli("rp", "reconcile")).code).toBe(1);
  expect(await site.cli("rp", "reconcile", "--output", "missing/out.csv")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("Cannot write missing/out.csv"),
  });
});

test("the insurer's guide can be followed", async () => {
  const { site, printed } = await follow("rp-insurer.md", "insurer");
  expect(printed('--correct "Wrong')).toBe("3 rows: 0 added, 0 changed, 2 unchanged.\n");
  expect(printed("journal")).toMatch(/import-insured +2 changes +insured\.csv$/m);
  expect(printed("statement")).toMatch(/1200\.00.*Dry run: nothing was written/s);
  expect(await site.cli("rp", "answer", "some-id")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("add --confirm"),
  });
});
