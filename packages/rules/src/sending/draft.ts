import { formatPath, isRecord } from "@weibel/codec";
import { z } from "zod";
import { xsdMarkSchema } from "../message.js";
import { fault, type RuleFault } from "../rulebook/index.js";

const elements = z.record(z.string(), z.unknown(), "Write an object.");
const oneOrMore = <Item extends z.ZodType>(item: Item) =>
  z.preprocess((value) => (isRecord(value) ? [value] : value), z.array(item, "Write a list."));

const ignored = z
  .unknown()
  .optional()
  .describe("Ignored, so that a delivered message can be sent again");

const file = z.looseObject({ pathFileName: z.string("Give the file's path as text.") });

/** Message JSON with only what Weibel cannot know. The checks judge the values later. */
export const draftSchema = z.strictObject(
  {
    header: z
      .looseObject(
        { attachment: oneOrMore(z.looseObject({ file: oneOrMore(file).default([]) })).optional() },
        "Write an object.",
      )
      .default({}),
    content: elements.default({}),
    replyTo: z.string().optional().describe("The messageId of the message that this follows"),
    idempotencyKey: z.string().min(1).optional().describe("A repeated request with it sends once"),
    xsd: xsdMarkSchema.optional().describe("Which XSD to write by. By default, the type's newest"),
    findings: ignored,
    test: ignored,
    formNumber: ignored,
  },
  "Write an object with header and content, and at most replyTo, idempotencyKey and xsd besides.",
);

export type Draft = z.output<typeof draftSchema>;
export type DraftAttachment = NonNullable<Draft["header"]["attachment"]>[number];

/** With `keepNull`, a null in the content stays: for a type from an XSD it is `xsi:nil`. */
export function parseDraft(
  json: unknown,
  { keepNull = false } = {},
): { draft: Draft } | { faults: RuleFault[] } {
  const faults: RuleFault[] = [];
  const parsed = draftSchema.safeParse(tidy(json, [], { faults, keepNull }));
  for (const { path, message } of parsed.error?.issues ?? []) {
    faults.push(fault("send.json", formatPath(path), message));
  }
  return parsed.success && faults.length === 0 ? { draft: parsed.data } : { faults };
}

const DEEPEST = 32;

/** Drops nulls and writes numbers as text, unless they may have been rounded on the way. */
function tidy(
  value: unknown,
  path: PropertyKey[],
  how: { faults: RuleFault[]; keepNull: boolean },
): unknown {
  const { faults, keepNull } = how;
  if (path.length > DEEPEST) {
    faults.push(fault("limit.nesting", formatPath(path), `The JSON nests deeper than ${DEEPEST}.`));
    return undefined;
  }
  if (typeof value === "number") {
    if (Math.abs(value) > Number.MAX_SAFE_INTEGER) {
      faults.push(
        fault(
          "send.json",
          formatPath(path),
          "Write this number in quotes; it is too long for JSON.",
        ),
      );
    }
    return String(value);
  }
  if (Array.isArray(value)) return value.map((item, index) => tidy(item, [...path, index], how));
  if (!isRecord(value)) return value;
  const members = Object.entries(value).filter(
    ([, member]) =>
      member !== undefined && (member !== null || (keepNull && path[0] === "content")),
  );
  return Object.fromEntries(
    members.map(([key, member]) => [key, tidy(member, [...path, key], how)]),
  );
}
