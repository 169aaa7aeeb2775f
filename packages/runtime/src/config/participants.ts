import { EMAIL, LANGUAGES, PHONE, phoneDigits, pv, ROLES } from "@weibel/rules";
import type { z } from "zod";
import { flag, listOf, mapping, matching, oneOf, sedexId, text } from "./values.js";

const name = text.max(100, "must be at most 100 characters");

const contact = mapping({
  name,
  department: name.optional(),
  phone: text.transform(phoneDigits).pipe(matching(PHONE, "must have 10 to 20 digits")),
  email: matching(EMAIL, "must be an e-mail address without umlauts"),
});

const bagNumber = matching(/^(?!00000)\d{5}$/, "must be five digits, such as 01562");

const TYPES_RULE = "must be a message type such as 2053, or a range such as 2500..2599";

/** An envelope names no subtype, so mail can be shared only by its type. */
const messageTypes = matching(/^\d{1,7}(\.\.\d{1,7})?$/, TYPES_RULE)
  .transform((range) => {
    const [from = 0, to = from] = range.split("..").map(Number);
    return { from, to };
  })
  .refine(({ from, to }) => from <= to, TYPES_RULE);

const participant = mapping({
  id: sedexId,
  name: text.optional(),
  roles: listOf(oneOf(ROLES), 1),
  language: oneOf(LANGUAGES).default("de"),
  bagNumber: bagNumber.optional(),
  canton: oneOf(pv.AGENCIES).optional(),
  contact,
  takes: listOf(messageTypes, 1).optional(),
}).superRefine(({ roles, bagNumber, canton }, context) => {
  const require = (key: string, role: string) =>
    context.addIssue({ code: "custom", path: [key], message: `is required for the role ${role}` });
  if (roles.includes("insurer") && !bagNumber) require("bagNumber", "insurer");
  if (roles.includes("rp-agency") && !canton) require("canton", "rp-agency");
});

/** Whom a clerk can call. Unlike our own contact, it goes into no message. */
export const whomToCall = mapping({
  name: text.optional(),
  phone: text.optional(),
  email: text.optional(),
});

const partner = mapping({
  id: sedexId,
  name: text.optional(),
  contact: whomToCall.optional(),
  canton: oneOf(pv.AGENCIES).optional(),
  bagNumber: bagNumber.optional(),
  supplementaryData: flag.default(false),
});

function checkUniqueIds(entries: { id: string }[], context: z.RefinementCtx): void {
  for (const [index, { id }] of entries.entries()) {
    if (entries.findIndex((other) => other.id === id) === index) continue;
    context.addIssue({ code: "custom", path: [index, "id"], message: "must not occur twice" });
  }
}

export const participants = listOf(participant, 1).superRefine(checkUniqueIds);
export const partners = listOf(partner).superRefine(checkUniqueIds).default([]);

export type Participant = z.output<typeof participant>;
export type Partner = z.output<typeof partner>;

/** Whether mail of this type is Weibel's, and not another program's. Mail of no readable type is. */
export function takes({ takes: ranges }: Participant, messageType: unknown): boolean {
  const number = /^\d+$/.test(String(messageType)) ? Number(messageType) : undefined;
  return (
    !ranges || number === undefined || ranges.some(({ from, to }) => from <= number && number <= to)
  );
}
