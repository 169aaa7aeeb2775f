import { z } from "zod";

export const textSchema = z.object({
  key: z.string().describe("A key of Weibel's catalogue of words. It may change between releases"),
  params: z.record(z.string(), z.unknown()).optional(),
});

export const findingSchema = z.object({
  rule: z.string().describe("A stable rule id"),
  severity: z.enum(["error", "warning"]),
  path: z.string().describe("Where, as a path into the message JSON"),
  cell: z
    .object({ row: z.number().int().optional(), column: z.string() })
    .optional()
    .describe("For a table, the row and the column that `path` names"),
  message: z.string().describe("What to do about it, in English"),
  text: textSchema.optional().describe("`message` and its parameters, fit to be translated"),
  reference: z.string().describe("The specification and its section"),
});

export type Finding = z.output<typeof findingSchema>;
export type Severity = Finding["severity"];

/** We are lenient in what we receive and strict in what we send. */
export type Direction = "receiving" | "sending";

export function hasErrors(findings: readonly Finding[]): boolean {
  return findings.some((finding) => finding.severity === "error");
}
