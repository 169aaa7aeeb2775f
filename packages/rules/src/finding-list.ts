import type { Fault } from "@weibel/codec";
import { words } from "@weibel/words";
import type { MessageType } from "./catalogue/message-type.js";
import type { Direction, Finding } from "./finding.js";
import { fault, findingOf, grade } from "./rulebook/index.js";

/** Collects findings up to a limit. Errors come first, so that warnings cannot crowd them out. */
export class FindingList {
  readonly #kept: Record<Finding["severity"], Finding[]> = { error: [], warning: [] };
  readonly #direction: Direction;
  readonly #limit: number;
  readonly #untouched: boolean;
  #count = 0;

  /** `untouched`: the bytes are sent as they are, so what Weibel would mend is a warning. */
  constructor(direction: Direction, limit: number, untouched = false) {
    this.#untouched = untouched;
    this.#direction = direction;
    this.#limit = limit;
  }

  add(faults: Iterable<Fault>, type: MessageType | undefined): void {
    for (const found of faults) {
      const finding =
        grade(found, this.#direction, type) ?? (this.#untouched && findingOf(found, type));
      if (!finding) continue;
      this.#count += 1;
      const kept = this.#kept[finding.severity];
      if (kept.length < this.#limit) kept.push(finding);
    }
  }

  toArray(): Finding[] {
    const findings = [...this.#kept.error, ...this.#kept.warning].slice(0, this.#limit);
    const more = this.#count - findings.length;
    if (more === 0) return findings;
    const advice = words.limit.findings({ more, limit: this.#limit });
    return [...findings, findingOf(fault("limit.findings", "", advice))];
  }
}
