// What has really happened, as the partner, sedex and the clerks know it. It imports nothing, and
// learns nothing from Weibel but whether a clerk's click was accepted.

const isFailure = (code) => !["100", "601", "701"].includes(code);

/** One message of ours: an answer or a forwarding. A resend is a further attempt at the same one. */
export class Sending {
  /** `{ envelope, arrives, told, isOverdue }`, where `told` has the receipts given so far. */
  attempts = [];
  reports = [];
  troubleSince = 0;
  hasEverFailed = false;
  #lastTrouble;

  constructor(matter, messageId, to) {
    Object.assign(this, { matter, messageId, to });
  }

  get hasArrived() {
    return this.attempts.some(({ arrives }) => arrives);
  }

  get wasEverDeclined() {
    return this.reports.some(({ negative }) => negative);
  }

  /** What the office can know from the receipts and reports that it has been given. */
  get outcome() {
    if (this.reports.toSorted((a, b) => a.date - b.date).at(-1)?.negative) return "declined";
    if (this.attempts.some(({ told }) => told.includes("100"))) return "arrived";
    return this.attempts.at(-1).told.some(isFailure) ? "failed" : "sent";
  }

  get isAlive() {
    return this.outcome === "sent" || this.outcome === "arrived";
  }

  /** The kind of line that it calls for. */
  get trouble() {
    if (!this.isAlive) return this.outcome === "failed" ? "failed" : "reported";
    const { isOverdue, told } = this.attempts.at(-1);
    const isSilent = this.outcome === "sent" && this.reports.length === 0;
    return isSilent && (isOverdue || told.includes("701")) ? "unconfirmed" : undefined;
  }

  endStep(step) {
    const trouble = `${this.trouble} ${this.attempts.length}`;
    if (trouble !== this.#lastTrouble) this.troubleSince = step;
    this.#lastTrouble = trouble;
    this.hasEverFailed ||= this.outcome === "failed";
  }
}

/** A request, a form or a notice, each about a person of its own. */
export class Matter {
  sendings = [];
  /** `{ shape, step }` for each time that it was sent to us: whole, faulty or cut. */
  copies = [];
  /** For each kind of line, the step of the latest page from which a clerk has dismissed it. */
  dismissedAsOf = {};
  /** The step of the page from which a clerk has closed its case. */
  closedAsOf = -1;
  /** The step at which a clerk has last released it. */
  releasedAt = -1;
  furtherReplies = 0;
  repeats = 0;
  /** A clerk has said that nothing has arrived, and something had. */
  isMisled = false;

  constructor(kind, number, vn) {
    Object.assign(this, { kind, number, vn, name: `${kind}-${number}` });
  }

  /** Those that another office has, and has never refused. */
  get taken() {
    return this.sendings.filter((one) => one.hasArrived && !one.wasEverDeclined);
  }

  /** Two of its sendings may rightly be alive at once. */
  get mayBeDouble() {
    const isRetracted = (one) => one.wasEverDeclined && one.outcome !== "declined";
    return this.furtherReplies > 0 || this.isMisled || this.sendings.some(isRetracted);
  }

  cameAs(shape) {
    return this.copies.filter((copy) => copy.shape === shape);
  }

  isDismissed(kind, since) {
    return (this.dismissedAsOf[kind] ?? -1) >= since;
  }
}

export class Model {
  step = 0;
  matters = [];

  get sendings() {
    return this.matters.flatMap(({ sendings }) => sendings);
  }

  about(vn) {
    return this.matters.find((matter) => matter.vn === vn);
  }

  endStep() {
    for (const sending of this.sendings) sending.endStep(this.step);
  }
}
