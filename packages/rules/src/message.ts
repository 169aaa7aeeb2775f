import { z } from "zod";
import { findingSchema } from "./finding.js";

const elements = z.record(z.string(), z.unknown());

export const xsdMarkSchema = z.object({
  namespace: z.string(),
  root: z.string(),
  minorVersion: z.string().optional(),
});

/** Message JSON. The optional marks appear only where they apply. */
export const messageJsonSchema = z.object({
  header: elements,
  content: elements,
  findings: z.array(findingSchema),
  test: z.literal(true).optional().describe("A test delivery"),
  unchecked: z.literal(true).optional().describe("Only the original says what it holds"),
  xsd: xsdMarkSchema.optional().describe("It was read by this XSD of the schema folder"),
  eventReport: z
    .enum(["positive", "negative"])
    .optional()
    .describe("A partner's report on a message of ours"),
  formNumber: z.string().optional().describe("The number printed on an eForm"),
  recordCount: z.string().optional().describe("Its lines in records.jsonl, for the big lists"),
});

export type Message = z.output<typeof messageJsonSchema>;
