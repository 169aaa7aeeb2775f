import type { CodecRule, Fault, Report } from "@weibel/codec";
import { type Text, type Texts, worded, words } from "@weibel/words";
import type { MessageType } from "../catalogue/message-type.js";
import { cite } from "../catalogue/specifications.js";
import type { Direction, Finding } from "../finding.js";
import { isDecisive } from "../rp/formalities.js";
import { formRules, premiumReductionRules } from "./family-rules.js";
import { messageRules } from "./message-rules.js";
import { packageRules } from "./package-rules.js";
import { rpOperationRules } from "./rp-operation-rules.js";
import type { Rule } from "./rule.js";
import { sendingRules } from "./sending-rules.js";

export const rules = {
  ...packageRules,
  ...messageRules,
  ...formRules,
  ...premiumReductionRules,
  ...sendingRules,
  ...rpOperationRules,
} satisfies Record<CodecRule, Rule> & Record<string, Rule>;

export type RuleId = keyof typeof rules;
export type RuleFault = Fault<RuleId>;
export type RuleReport = Report<RuleId>;

/** A rule without words does not compile. */
export const ruleWords: Texts<RuleId> = words.rules;

const byId = new Map<string, Rule>(Object.entries(rules));

export function fault(rule: RuleId, path: string, text: Text | string): RuleFault {
  return { rule, path, ...worded(text) };
}

/** Grades a fault. Gives nothing for one that Weibel mends when it writes. */
export function grade(found: Fault, direction: Direction, type?: MessageType): Finding | undefined {
  const { rule: id, path, cell, message, text } = found;
  const rule = byId.get(id);
  if (!rule) throw new RangeError(`The rulebook has no rule ${id}.`);
  const severity = rule.fatalIfEssential && isEssential(found, type) ? "error" : rule[direction];
  if (severity === "mended") return undefined;
  return {
    rule: id,
    severity: type?.partlySpecified && restsOnSpecification(id) ? "warning" : severity,
    path,
    ...(cell && { cell }),
    message,
    ...(text && { text }),
    reference: referenceOf(rule, path, type),
  };
}

/** A finding about a package as it arrived. */
export function findingOf(found: Fault, type?: MessageType): Finding {
  const finding = grade(found, "receiving", type);
  if (!finding) throw new RangeError(`${found.rule} has no severity on receipt.`);
  return finding;
}

/** Without it, the message cannot be told from others, or premium reduction cannot decide on it. */
function isEssential({ rule, path }: Fault, type: MessageType | undefined): boolean {
  if (path === "header.messageId") return rule === "element.missing";
  // With no type it is an envelope, a receipt, or a message whose type is the thing that is missing.
  return !type || (type.rp !== undefined && isDecisive(path));
}

/** Makes errors of the findings whose rules an operator wants fatal. Errors come first. */
export function escalate(findings: Finding[], ruleIds: readonly string[] = []): Finding[] {
  if (!findings.some(({ rule }) => ruleIds.includes(rule))) return findings;
  return findings
    .map(
      (found): Finding => (ruleIds.includes(found.rule) ? { ...found, severity: "error" } : found),
    )
    .sort((a, b) => Number(b.severity === "error") - Number(a.severity === "error"));
}

/** A type's own specification may allow what the part that we have does not mention. */
function restsOnSpecification(id: string): boolean {
  return /^(role\.recipient|person\.nobody|document\.(leading|required)-type)$/.test(id);
}

function referenceOf({ source }: Rule, path: string, type: MessageType | undefined): string {
  if (typeof source === "object") return source.document;
  if (/^(envelope|receipt)/.test(path)) return `eCH-0090, ${path.split(".")[0]}Type`;
  if (!type) return "eCH-0058 version 4, headerType";
  if (type.xsd && type.family === "other")
    return `${type.specification.title}, version ${type.specification.version}`;
  const topic = source === "element" ? topicOf(path) : source;
  return cite(type.specification, type.sections[topic] ?? type.sections.header);
}

function topicOf(path: string) {
  if (path.startsWith("content")) return "content";
  return path.startsWith("header.attachment") ? "attachments" : "header";
}
