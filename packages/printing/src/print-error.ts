import { OperatorError } from "@weibel/runtime";
import type { Omission } from "./child/protocol.js";

/** Nothing could be shown or printed. The message names no person. */
export class PrintError extends OperatorError {
  override name = "PrintError";
  readonly reason: Omission | "busy";

  constructor(reason: PrintError["reason"]) {
    super(ADVICE[reason]);
    this.reason = reason;
  }
}

const ADVICE = {
  busy: "Too many requests are waiting to be printed. Ask again later.",
  missing: "The package does not hold this file.",
  format: "This is no kind of TIFF that Weibel can show. Download the original.",
  damaged: "The file is damaged. Download the original.",
  protected: "The file is locked with a password.",
  size: "It is over printing.size, printing.pixels or printing.memory.",
  pages: "It has more pages than printing.pages.",
  time: "It took longer than printing.timeout.",
} satisfies Record<PrintError["reason"], string>;
