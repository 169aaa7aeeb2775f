import type { Fault } from "@weibel/codec";
import { type Finding, fault, grade, type MessageType, type RuleId } from "@weibel/rules";
import { OperatorError } from "@weibel/runtime";
import { type Text, words } from "@weibel/words";

/** Why a request is refused, other than for breaking a rule. */
export const REFUSAL_REASONS = [
  "not-found",
  "invalid",
  "wrong-state",
  "incomplete",
  "may-have-arrived",
  "pruned",
  "stale",
] as const;

/** What was asked is not done, and nothing has changed. */
export class Refusal extends OperatorError {
  override name = "Refusal";
  readonly reason: (typeof REFUSAL_REASONS)[number] | "refused";
  override readonly text: Text;

  constructor(reason: Refusal["reason"], text: Text) {
    super(text);
    this.text = text;
    this.reason = reason;
  }
}

/** What was asked breaks rules, which its findings name. */
export class RuleRefusal extends Refusal {
  readonly findings: Finding[];

  /** The findings may hold contact details; the message, which is logged, has only rule ids. */
  constructor(findings: Finding[]) {
    const errors = findings.filter(({ severity }) => severity === "error");
    super(
      "refused",
      words.refusals.broken({ rules: [...new Set(errors.map(({ rule }) => rule))] }),
    );
    this.findings = findings;
  }
}

/** Also for what is another participant's, whose very existence is not the caller's business. */
export function notFound(what: keyof typeof words.things): Refusal {
  return new Refusal("not-found", words.refusals.noSuch({ what }));
}

export function sendingFindings(faults: Fault[], type?: MessageType): Finding[] {
  return faults.flatMap((found) => grade(found, "sending", type) ?? []);
}

export function refusal(rule: RuleId, path: string, text: Text): RuleRefusal {
  return new RuleRefusal(sendingFindings([fault(rule, path, text)]));
}
