import { LEDGER_WORK_KINDS } from "@weibel/ledger";
import { z } from "zod";
import { messageSummarySchema } from "../reading/search.js";

const known = z.string().nullable();

export const WORK_KINDS = [...LEDGER_WORK_KINDS, "stranded"] as const;
export type WorkKind = (typeof WORK_KINDS)[number];
export const workKind = z.enum(WORK_KINDS);

// biome-ignore format: in the order of the kinds
export const NEXT_STEPS = [
  "reply", "close-case", "await-paper", "answer", "import-register",
  "react", "issue-anew", "import-premium", "ask-insurer", "run-batch", "remind",
  "reprocess", "have-resent", "tell-sender", "resend", "ask-recipient", "forward", "send-corrected",
  "mend-worker", "check-recipient", "mend-folder", "ask-application", "catch-up",
] as const;
export type NextStep = (typeof NEXT_STEPS)[number];

export const workLineSchema = z.object({
  kind: workKind,
  id: z
    .string()
    .describe("Among those of its kind. For a kind of /attention, the id that it has there"),
  nextStep: z.enum(NEXT_STEPS),
  since: z.string(),
  dueDate: known.describe("The last day for the answer, in Europe/Zurich"),
  participantId: known.describe("For mail that stays in the inbox, whoever it is addressed to"),
  partnerId: known,
  packageId: known,
  messageRef: known.describe("The ledger's id of the message that it is about, or of the first"),
  messageId: known.describe("That message's own id"),
  messageType: known,
  subMessageType: known,
  person: messageSummarySchema.shape.person,
  aboutSeveral: z.boolean().describe("It is about further messages, and so maybe further people"),
  count: z.number().int().nullable().describe("Of rejected messages, of jobs, or of pairs"),
  reasons: z.array(z.string()),
  test: z.boolean(),
  holder: known.describe("Who has taken it, or was handed it"),
  drafts: z
    .array(z.object({ owner: z.string(), savedAt: z.string() }))
    .describe("Who is writing an answer to it"),
});

export type WorkLine = z.output<typeof workLineSchema>;

/** Before it is known who is at work on it. */
export type BareLine = Omit<WorkLine, "holder" | "drafts">;

export function workGroupSchema<Line extends z.ZodType>(line: Line) {
  return z.object({
    kind: workKind,
    count: z.number().int().describe("Of all its lines"),
    items: z.array(line).describe("Oldest first"),
    nextCursor: known.describe("Gives the next lines as `cursor`, together with this `kind`"),
  });
}
