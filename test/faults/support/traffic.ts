import { hash, randomUUID } from "node:crypto";
import { appendFileSync } from "node:fs";
import { mkdir, rename, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { catalogue, keyOf, rpTypes } from "@weibel/rules";
import pLimit from "p-limit";
import { doc, draft, draftFiles } from "../../support/network.js";
import { decree, insured } from "../../support/rp.js";
import {
  dropPair,
  entriesOf,
  inventedInsuredPerson,
  offices,
  pairOf,
  sample,
  samplePdf,
} from "../../support/samples.js";
import { chanceOf, deckOf, weighted } from "./chance.js";
import { OUTSIDERS } from "./neighbours.js";
import { FORWARDED_FORM, HELD_FORM } from "./site.js";
import { until } from "./waiting.js";

const MIX = {
  message: 5,
  ownForm: 2,
  misaddressedForm: 2,
  heldForm: 1,
  repeatedPair: 1,
  repeatedMessage: 1,
  oneBadOfTwo: 1,
  cutOff: 1,
  sending: 3,
};
const ANSWERED = [rpTypes.decree, rpTypes.stop].map(keyOf);
const DECREES_AT_ONCE = 10;
/** Over twice as long as `ingest.settle`. */
const SLOW_WRITE = 5000;

/** Makes the mail, and notes in `put` what must become of it. */
export function traffic(site, fleet, seed) {
  const { inbox } = site.config.sedex;
  const chance = chanceOf(seed, "mail");
  const put = {
    ...{ toDeliver: [], toForward: [], toAnswer: [], toSend: [], documents: [], decrees: [] },
    ...{ pairs: 0, repeatedPairs: 0, repeatedMessages: 0, rejected: 0, broken: 0, held: 0 },
  };
  const keysOf = (wanted) =>
    catalogue
      .filter(wanted)
      .map(keyOf)
      .filter((key) => key !== FORWARDED_FORM && key !== HELD_FORM);
  const families = [...new Set(catalogue.map(({ family }) => family))];
  const typesOf = (family) => keysOf((type) => type.family === family);
  const decks = new Map(families.map((family) => [family, deckOf(chance, typesOf(family))]));
  const nextFamily = deckOf(chance, families);
  const earlier = [];
  let people = 0;

  function make(key, header = {}) {
    const outsider = { 520: OUTSIDERS.agency, 521: OUTSIDERS.insurer }[key.slice(0, 3)];
    return sample(
      key,
      { ...(outsider && { senderId: outsider }), ...header },
      { number: ++people },
    );
  }

  function drop(pair) {
    put.pairs += 1;
    return dropPair(inbox, pair, String(put.pairs));
  }

  async function arrive(message, ...beside) {
    const { recipientId, messageId } = message.header;
    const pair = await pairOf([message, ...beside]);
    put.toDeliver.push({ recipientId, messageId });
    if (ANSWERED.includes(keyOf(message.header))) put.toAnswer.push(messageId);
    if (beside.length === 0) earlier.push(pair);
    await drop(pair);
  }

  async function prepareDrop() {
    const reference = `SENDING-${++people}`;
    const header = {
      ...{ senderId: offices.fund, recipientId: offices.otherFund },
      ourBusinessReferenceId: reference,
      attachment: [doc("01.01.01.01", "scan.pdf")],
    };
    const json = draft("2021-000101", header, { insuredPerson: inventedInsuredPerson(people) });
    const [hidden, ready] = [`_${reference}`, reference].map((name) =>
      join(site.config.sending.folder, name),
    );
    await mkdir(hidden);
    await draftFiles(hidden, json);
    await writeFile(join(hidden, "message.json"), JSON.stringify(json));
    put.toSend.push(reference);
    return { hidden, ready };
  }

  /** A drop whose document is still being written when Weibel first sees it. */
  async function slowSending() {
    const { hidden, ready } = await prepareDrop();
    const pdf = Buffer.from(samplePdf("slow"));
    const tail = pdf.lastIndexOf("startxref");
    await writeFile(join(hidden, "scan.pdf"), pdf.subarray(0, tail));
    await rename(hidden, ready);
    // Fails, and so ends the run, if the drop is taken too soon.
    const append = (bytes) => appendFileSync(join(ready, "scan.pdf"), bytes);
    for (const end = performance.now() + SLOW_WRITE; performance.now() < end; await sleep(50))
      append("% more\n");
    append(pdf.subarray(tail));
  }

  /** Two messages whose documents differ, and are named alike but for case. Gives their ids. */
  async function twinDocuments() {
    const files = ["a/scan.pdf", "a/Scan.pdf"].map((path) => ({ path, content: samplePdf(path) }));
    const twins = files.map(({ path, content }) => {
      const message = make("2021-000101");
      const { recipientId, messageId, attachment } = message.header;
      attachment[0].file[0].pathFileName = path;
      put.toDeliver.push({ recipientId, messageId });
      put.documents.push(`${messageId} ${hash("sha256", content)}`);
      return message;
    });
    const others = entriesOf(twins).filter(({ path }) => !files.some((file) => file.path === path));
    await drop(await pairOf(twins, [...others, ...files]));
    return twins.map(({ header }) => header.messageId);
  }

  const mail = {
    message: () => arrive(make(decks.get(nextFamily())())),
    ownForm: () => arrive(make(decks.get("eform")())),
    async misaddressedForm() {
      const form = make(FORWARDED_FORM, { recipientId: offices.fund });
      put.toForward.push(form.header.businessProcessId);
      await drop(await pairOf([form]));
    },
    async heldForm() {
      put.held += 1;
      await drop(await pairOf([make(HELD_FORM, { recipientId: offices.fund })]));
    },
    repeatedPair() {
      put.repeatedPairs += 1;
      return drop(chance.pick(earlier));
    },
    repeatedMessage() {
      const { envelope, data } = chance.pick(earlier);
      put.repeatedMessages += 1;
      return drop({ envelope: { ...envelope, messageId: randomUUID() }, data });
    },
    oneBadOfTwo() {
      const key = keyOf(rpTypes.decree);
      put.rejected += 1;
      return arrive(make(key), make(key, { messageDate: "2013-02-29T00:00:00Z" }));
    },
    async cutOff() {
      const { envelope, data } = await pairOf([make("2021-000101")]);
      put.broken += 1;
      await drop({ envelope, data: data.subarray(0, 200) });
    },
    async sending() {
      const { hidden, ready } = await prepareDrop();
      await rename(hidden, ready);
    },
  };
  const nextKind = deckOf(chance, weighted(MIX));

  /** As a client does that cannot tell whether its call took effect: again, until it is answered. */
  function post(path, rows?) {
    let attempts = 0;
    const call = async () => {
      const replicas = fleet.ready("api");
      if (replicas.length === 0) return false;
      const { url } = replicas[attempts++ % replicas.length];
      const response = await fetch(`${url}/api/v1/rp/${path}`, {
        method: "POST",
        headers: {
          authorization: `Bearer ${site.env.WEIBEL_API_TOKEN}`,
          ...(rows && { "content-type": "application/x-ndjson" }),
        },
        body: rows?.map((row) => JSON.stringify(row)).join("\n"),
      }).catch(() => undefined);
      const text = await response?.text().catch(() => "");
      if (response?.status >= 400 && response.status < 500) throw new Error(`${path}: ${text}`);
      return response?.ok;
    };
    return until(`the API takes ${path}`, call, 250);
  }

  const run = () => post("runs");
  const withBooks = pLimit(1);
  const isRunOpen = () =>
    site.postgres.sql("select from rp_run where state <> 'done'").then(
      (rows) => rows.length > 0,
      () => true,
    );
  return {
    put,
    run,
    slowSending,
    twinDocuments,
    nextMail: () => mail[earlier.length > 0 ? nextKind() : "message"](),
    /** Books that have gone back need a clerk's judgement, which going-back.test.ts plays. */
    withBooksAtRest: (during) =>
      withBooks(() => until("the runs end", async () => !(await isRunOpen()), 250).then(during)),
    nextDecrees: () =>
      withBooks(async () => {
        const year = new Date().getFullYear();
        // Far from the people in the rest of the mail.
        const first = 1_000_000 + put.decrees.length;
        const numbers = Array.from({ length: DECREES_AT_ONCE }, (_, index) => first + index);
        const rows = numbers.map((n) => decree(n, `D${n}`, `${year}-01`, `${year}-12`));
        // One of them is not insured, and so is refused.
        const register = numbers.slice(1).map((number) => insured(number));
        await post("import-insured", register);
        await post("import-decrees", rows);
        put.decrees.push(...rows.map(({ decreeId }) => decreeId));
        await run();
      }),
  };
}
