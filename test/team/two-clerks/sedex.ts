// The network: it takes pairs from the outbox, decides their fate, and is in no hurry to tell.
import { readdir, readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { unzip } from "../../support/network.js";
import { Sending } from "./model.js";

const valueIn = (xml, name) =>
  String(xml).match(new RegExp(`<(?:\\w+:)?${name}\\b[^>]*>([^<]*)`))?.[1];
const ENVELOPE = ["messageId", "messageType", "messageClass", "senderId", "recipientId"];

export class Sedex {
  /** The receipts that it has yet to give. */
  owed = [];
  #serial = 0;

  constructor({ site, model, dice }) {
    Object.assign(this, { folders: site.config.sedex, clock: site.clock, model, dice });
  }

  async emptyOutbox() {
    const { outbox } = this.folders;
    const pairs = [];
    for (const name of (await readdir(outbox)).filter((one) => one.startsWith("envl_"))) {
      const paths = [name, name.replace(/^envl_(.*)xml$/, "data_$1zip")].map((one) =>
        join(outbox, one),
      );
      const [envelope, files] = [await readFile(paths[0]), await unzip(paths[1])];
      const [, message] = Object.entries(files).find(([path]) => path.endsWith(".xml"));
      const matter = this.model.matters.find(({ vn }) => message.includes(vn));
      pairs.push({ envelope, message, matter });
      for (const path of paths) await rm(path);
    }
    for (const pair of pairs.sort((a, b) => a.matter.number - b.matter.number)) this.#carry(pair);
  }

  #carry({ envelope, message, matter }) {
    const { dice } = this;
    const messageId = valueIn(message, "messageId");
    let sending = matter.sendings.find((one) => one.messageId === messageId);
    if (!sending) {
      sending = new Sending(matter, messageId, valueIn(envelope, "recipientId"));
      matter.sendings.push(sending);
    }
    const arrives = dice.chance(0.45);
    const attempt = { envelope, arrives, told: [], isOverdue: false };
    sending.attempts.push(attempt);
    const final = arrives ? "100" : dice.pick(["204", "204", "301", "301", "400", "403"]);
    const codes = [
      ...(dice.chance(0.1) ? [] : dice.chance(0.2) ? [final, final] : [final]),
      ...["601", "701"].filter(() => dice.chance(0.2)),
    ];
    // A slow receipt waits until its sending has been on the list as unconfirmed.
    const isSlow = dice.chance(0.25);
    this.owed.push(...codes.map((code) => ({ sending, attempt, code, isSlow })));
  }

  get due() {
    return this.owed.filter(({ isSlow, attempt }) => !isSlow || attempt.isOverdue);
  }

  async give(receipt) {
    const { sending, attempt, code } = receipt;
    this.owed.splice(this.owed.indexOf(receipt), 1);
    const values = [
      ["eventDate", this.clock.now().toISOString()],
      ["statusCode", code],
      ["statusInfo", "Simulated"],
      ...ENVELOPE.map((name) => [name, valueIn(attempt.envelope, name)]),
    ];
    const xml = values.map(([name, value]) => `<${name}>${value}</${name}>`).join("");
    await writeFile(
      join(this.folders.receipts, `receipt_${++this.#serial}.xml`),
      `<receipt xmlns="http://www.ech.ch/xmlns/eCH-0090/2" version="2.0">${xml}</receipt>`,
    );
    const kinds = [
      `receipt ${code.replace(/^4../, "4xx")}`,
      ...(attempt.told.includes(code) ? ["receipt twice"] : []),
      ...(attempt.isOverdue ? ["receipt late"] : []),
    ];
    attempt.told.push(code);
    return { kinds, text: `sedex tells ${code} of ${sending.matter.name}` };
  }
}
