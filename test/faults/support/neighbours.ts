import { hash } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, readdir, readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { LoopbackNetwork } from "../../../packages/cli/src/demo/loopback.js";
import { unzip } from "../../support/network.js";
import { readLines } from "../../support/office.js";
import { offices } from "../../support/samples.js";
import { chanceOf, deckOf, weighted } from "./chance.js";

/** Partners with no Weibel: they send premium-reduction messages of their own, and read nothing. */
export const OUTSIDERS = { agency: "2-ZH-1", insurer: offices.silentInsurer };

const visible = async (folder) => (await readdir(folder)).filter((name) => !name.startsWith("."));

const isWhole = (pdf) => /^%PDF.*%%EOF\s*$/s.test(pdf);

/** The business application: it notes each folder and removes it at once. */
export function consumer(root) {
  const seen = {
    folders: [],
    messages: [],
    events: [],
    incomplete: [],
    documents: new Set(),
    ids: new Set(),
  };

  async function take(folder, recipientId, id) {
    seen.folders.push(id);
    if (existsSync(join(folder, "events.jsonl"))) {
      seen.events.push(...(await readLines(join(folder, "events.jsonl"))));
    } else {
      for (const message of await readLines(join(folder, "messages.jsonl"))) {
        const { messageId, attachment = [] } = message.header;
        seen.messages.push(`${recipientId} ${messageId}`);
        seen.ids.add(messageId);
        for (const { pathFileName } of attachment.flatMap(({ file }) => file)) {
          const pdf = await readFile(join(folder, pathFileName), "latin1").catch(() => "");
          if (!isWhole(pdf)) seen.incomplete.push(messageId);
          seen.documents.add(`${messageId} ${hash("sha256", Buffer.from(pdf, "latin1"))}`);
        }
      }
    }
    await rm(folder, { recursive: true });
  }

  async function turn() {
    for (const recipientId of await visible(root)) {
      for (const type of await visible(join(root, recipientId))) {
        const folder = join(root, recipientId, type);
        for (const id of await visible(folder)) await take(join(folder, id), recipientId, id);
      }
    }
  }
  return { seen, turn };
}

const FATES = { arrives: {}, twice: { copies: 2 }, fails: { refuse: "500" } };

/** The adapter: it empties the outbox at once, carries mail between our offices, and gives receipts. */
export async function adapter({ folder, config, volumes }, seed) {
  const [transit, abroad, silent] = ["transit", "abroad", "silent"].map((n) => join(folder, n));
  for (const path of [transit, abroad, silent]) await mkdir(path);
  const network = new LoopbackNetwork(transit);
  network.connect({ ...config, sedex: { ...config.sedex, outbox: volumes.outbox } });
  network.connect({
    sedex: { inbox: abroad, outbox: silent, receipts: silent },
    participants: Object.values(OUTSIDERS).map((id) => ({ id })),
  });

  const nextFate = deckOf(chanceOf(seed, "sedex"), weighted({ arrives: 4, twice: 1, fails: 2 }));
  const fates = new Map();
  const failedOnce = new Set();
  network.fate = (envelope) => {
    // A resending keeps its eventDate. It gets through, so that none runs out of attempts.
    const sending = `${envelope.senderId} ${envelope.eventDate}`;
    const fate = FATES[failedOnce.has(sending) ? "arrives" : nextFate()];
    if (fate.refuse) failedOnce.add(sending);
    fates.set(envelope, fate);
    return fate;
  };

  /** Every pair that it took, with its fate and the headers of its messages. */
  async function pairs() {
    const taken = [];
    for (const { envelope, dataPath } of network.carried) {
      const files = existsSync(dataPath) ? Object.entries(await unzip(dataPath)) : [];
      const messages = files.filter(([path]) => path.endsWith(".xml")).map(([, xml]) => read(xml));
      const cutOff = files.some(([path, pdf]) => path.endsWith(".pdf") && !isWhole(String(pdf)));
      taken.push({ envelope, ...fates.get(envelope), messages, cutOff });
    }
    return taken;
  }
  return { network, pairs, leftInOutbox: () => visible(volumes.outbox) };
}

const ELEMENTS = [
  "messageId",
  "referenceMessageId",
  "businessProcessId",
  "ourBusinessReferenceId",
  "decreeId",
];

/** Without Weibel's own reader. */
function read(xml) {
  const textOf = (name) => new RegExp(`<(?:[\\w-]+:)?${name}>([^<]*)<`).exec(String(xml))?.[1];
  return Object.fromEntries(ELEMENTS.map((name) => [name, textOf(name)]));
}
