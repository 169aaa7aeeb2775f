import { OperatorError } from "@weibel/runtime";
import type { Text } from "@weibel/words";
import { inEnglish, words } from "@weibel/words";
import type { Omission } from "./child/protocol.js";

/** Nothing could be shown or printed. The message names no person. */
export class PrintError extends OperatorError {
  override name = "PrintError";
  readonly reason: Omission | "busy";
  readonly text: Text;

  constructor(reason: PrintError["reason"]) {
    const text = words.printRefusals[reason];
    super(inEnglish(text));
    this.text = text;
    this.reason = reason;
  }
}
