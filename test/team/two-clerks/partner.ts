// The other offices and the portal: they send mail, send it again, and report on what reached them.
import { randomUUID } from "node:crypto";
import { elementsOf, pairOfXml } from "../../support/own-xsds.js";
import { inventedPerson, offices, pairOf, sample } from "../../support/samples.js";
import { Matter } from "./model.js";

const TYPES = { request: "2021-000101", form: "2504-003700", notice: "2021-000102" };
export const FAULTY_PHONE = "12";

export class Partner {
  /** By the id of the envelope. */
  matterIn = new Map();
  #originals = new Map();

  constructor({ site, model, dice }) {
    Object.assign(this, { site, model, dice });
  }

  async begin(kind, shape = "whole") {
    const number = this.model.matters.length + 1;
    const matter = new Matter(kind, number, inventedPerson(number).vn);
    this.model.matters.push(matter);
    const message = sample(TYPES[kind], { messageId: matter.name }, { number });
    this.#originals.set(matter, { message, pair: await pairOf([message]) });
    await this.#send(matter, shape);
    const kinds = [kind === "notice" ? `${shape} notice` : kind];
    return { kinds, text: `${matter.name} comes ${shape}` };
  }

  async repeat(matter) {
    const shape = matter.cameAs("faulty").length > 0 ? "faulty" : "whole";
    await this.#send(matter, shape);
    return { kinds: [`${shape} repeat`], text: `${matter.name} comes again ${shape}` };
  }

  async correct(matter) {
    await this.#send(matter, "whole");
    return { kinds: ["corrected copy"], text: `${matter.name} comes corrected` };
  }

  async #send(matter, shape) {
    const original = this.#originals.get(matter);
    const message = structuredClone(original.message);
    if (shape === "faulty") message.header.extension.contactInformation.phone = FAULTY_PHONE;
    const entries = shape === "cut" ? [{ path: "rest.txt", content: matter.name }] : undefined;
    const pair = shape === "whole" ? { ...original.pair } : await pairOf([message], entries);
    // sedex repeats a pair under its envelope, and a sender under a new one.
    const isSamePair = matter.copies[0]?.shape === "cut" || shape === "cut";
    if (isSamePair || (shape === "whole" && this.dice.chance(0.5)))
      pair.envelope = original.pair.envelope;
    else pair.envelope = { ...pair.envelope, messageId: randomUUID() };
    this.matterIn.set(pair.envelope.messageId, matter);
    matter.copies.push({ shape, step: this.model.step });
    await this.site.drop(pair, randomUUID());
  }

  async report(sending) {
    const { matter, messageId, to, reports } = sending;
    const negative = this.dice.chance(reports.length === 0 ? 0.8 : 0.5);
    // Reports overtake each other, and no two have the same date.
    const date = Date.UTC(2026, 0, 10, this.dice.below(24), reports.length);
    const from = { messageType: TYPES[matter.kind].slice(0, 4), senderId: to };
    const header = elementsOf({
      ...{ senderId: to, recipientId: offices.fund, messageId: randomUUID() },
      ...{ referenceMessageId: messageId, messageType: from.messageType },
      sendingApplication: elementsOf({ manufacturer: "M", product: "P", productVersion: "1" }),
      messageDate: new Date(date).toISOString(),
      ...{ action: negative ? "8" : "9", testDeliveryFlag: false },
    });
    const verdict = negative ? "negative" : "positive";
    const notice = "<notice><code>E42</code><textGerman>Unbekannt</textGerman></notice>";
    const info = `<info><${verdict}Report>${notice}</${verdict}Report></info>`;
    const xml = `<eventReport xmlns="http://www.ech.ch/xmlns/eCH-0058/5"><header>${header}</header>${info}</eventReport>`;
    await this.site.drop(await pairOfXml([xml], from));
    reports.push({ negative, date });
    const text = `${verdict} report on ${matter.name}, dated ${new Date(date).toISOString()}`;
    return { kinds: [`${verdict} report`], text };
  }
}
