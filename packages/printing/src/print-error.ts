import { OperatorError } from "@weibel/runtime";
import { type Text, words } from "@weibel/words";
import type { Omission } from "./child/protocol.js";

/** Nothing could be shown or printed. The message names no person. */
export class PrintError extends OperatorError {
  override name = "PrintError";
  readonly reason: Exclude<Omission, "form" | "mark"> | "busy";
  declare readonly text: Text;

  constructor(reason: PrintError["reason"]) {
    super(words.printRefusals[reason]);
    this.reason = reason;
  }
}
