import { type ForwardingRule, isPortal, pv } from "@weibel/rules";
import { flag, listOf, mapping, matching, oneOf, sedexId, text } from "./values.js";

const form = matching(
  /^(25\d\d(-\w+)?|\d{3}\.\d{3}(\.\d)?)$/,
  "must be a type (2504), a subtype (2504-003700) or a form number (318.370)",
);

const postcode = matching(
  /^\d{4}(-\d{4})?$/,
  "must be a postcode or a range such as 8000-8099",
).refine((range) => range.slice(0, 4) <= range.slice(-4), "must have the lower postcode first");

const when = mapping({
  form: listOf(form, 1).optional(),
  postcode: listOf(postcode, 1).optional(),
  canton: listOf(oneOf([...pv.CANTONS, "FL"]), 1).optional(),
  key: text.optional(),
  value: listOf(text, 1).optional(),
})
  .refine((conditions) => Object.keys(conditions).length > 0, "must have at least one condition")
  .refine(({ key, value }) => key || !value, { path: ["key"], error: "is required with value" });

export const forwardingRule = mapping({
  name: text,
  participant: sedexId.optional(),
  when,
  forward: sedexId.refine((id) => !isPortal(id), "must be an office, not the portal").optional(),
  hold: flag.optional(),
})
  .refine(
    ({ forward, hold }) => Boolean(forward) !== Boolean(hold),
    "must have either forward or hold: true",
  )
  .transform(({ hold: _, ...rule }): ForwardingRule => rule);
