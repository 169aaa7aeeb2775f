import { z } from "zod";

/** How many offenders a check names. */
export const SHOWN = 20;

export const invariantSchema = z.object({
  id: z.string(),
  holds: z.string().describe("What must be true"),
  violations: z.number().int(),
  names: z.string().describe("What `ids` are ids of"),
  ids: z.array(z.string()).describe(`The first ${SHOWN} offenders`),
});

export type Invariant = z.output<typeof invariantSchema>;

export function newInvariant(id: string, holds: string, names: string): Invariant {
  return { id, holds, violations: 0, names, ids: [] };
}

export function addOffender(check: Invariant, id: string): void {
  check.violations += 1;
  if (check.ids.length < SHOWN) check.ids.push(id);
}
