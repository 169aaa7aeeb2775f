import { type Finding, findingSchema } from "@weibel/rules";
import { words } from "@weibel/words";
import { z } from "zod";
import { listResultSchema } from "../lists/send-list.js";
import { planSchema } from "../plans/plan.js";

/** Release cd194a5 stored a finding's cell in its `path` alone, in this format. */
const RELEASED_PATH = /^(?:row (\d+), )?column (.*)$/s;

function withCell(finding: Finding): Finding {
  const [, row, column] = (!finding.cell && RELEASED_PATH.exec(finding.path)) || [];
  if (column === undefined) return finding;
  return { ...finding, cell: { row: row ? Number(row) : undefined, column } };
}

export const storedFindings = findingSchema.transform(withCell).array();

const COUNTS = Object.keys(words.actionCounts).filter(
  (name): name is keyof typeof words.actionCounts => name in words.actionCounts,
);

/** What a page shows of any action's result. A count is shown if it has words. */
export const actionResultSchema = z
  .looseObject({
    findings: storedFindings.default([]),
    journalId: z.string().nullish(),
    lists: listResultSchema.shape.lists.default([]),
    /** Absent if an earlier release has checked it. */
    plan: planSchema.optional(),
  })
  .transform(({ findings, journalId, lists, plan, ...rest }) => {
    const counts = COUNTS.flatMap((name) => {
      const count = rest[name];
      return typeof count === "number" ? { name, count } : [];
    });
    const changesAnything =
      counts.some(
        ({ name, count }) => count > 0 && !["rows", "sent", "kept", "unchanged"].includes(name),
      ) ||
      lists.some(({ state }) => state === "queued" || state === "dry-run") ||
      Boolean(plan?.changes || rest.changed || rest.otherVns);
    return { findings, journalId, lists, plan, counts, changesAnything };
  });

export type ActionResult = z.output<typeof actionResultSchema>;
