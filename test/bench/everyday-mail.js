import { readFileSync, unlinkSync, writeFileSync } from "node:fs";
import { readdir } from "node:fs/promises";
import { Agent, request } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { readEnvelope, readXml, writeReceipt } from "@weibel/codec";
import { findType } from "@weibel/rules";
import { RunningLoop } from "@weibel/runtime";
import { offices } from "../../packages/cli/dist/demo/cast.js";
import { samplePdf } from "../../packages/cli/dist/demo/sample-pdf.js";
import { dropPair, pairOf, sampleOf } from "../../packages/cli/dist/demo/samples.js";
import { copyOf, moveAll } from "./inputs.js";
import { compare, forEachBuild, inRounds } from "./rounds.js";
import { finish, insist, node, seconds, site, TOKEN, until } from "./site.js";

const CLIENTS = 8;

/** Each is one message about another person, with two small PDFs. */
const dossiers = (bench) =>
  Array.from({ length: bench.scaled(2000) }, (_, number) =>
    sampleOf(findType("2021", "000102"), { number }),
  );

/** 2,000 dossiers, from the inbox to the delivery folder. Every round starts cold. */
export async function receiving(bench) {
  const samples = dossiers(bench);
  const pairs = await bench.services.folder();
  for (const sample of samples) await dropPair(pairs, await pairOf([sample]));

  async function floor() {
    const args = [await copyOf(bench, pairs), await bench.services.folder()];
    const env = { DATABASE_URL: await bench.services.database() };
    const { stdout } = await node([join(import.meta.dirname, "floor.js"), ...args], env).ended;
    insist("Pairs that the floor stored", JSON.parse(stdout).messages, samples.length);
    return JSON.parse(stdout).seconds;
  }
  const { median } = await measure(bench, samples, { floor }, async (build) => {
    const fund = await site(bench, "fund", build);
    const copy = await copyOf(bench, pairs);
    const up = await fund.serve("up");
    const time = await seconds(async () => {
      await moveAll(copy, fund.config.sedex.inbox);
      await untilAll(fund, "delivered", samples.length);
    });
    const folders = await readdir(join(fund.config.delivery.folder, offices.fund, "2021"));
    insist("Delivered folders", folders.length, samples.length);
    return { time, up };
  });
  compare(bench, "Receiving", median, 3);
  bench.report("Of the floor", `${Math.round((100 * median("floor")) / median("Weibel"))}%`);
}

/** The same dossiers, from the API's first request until each one's receipt has been followed. */
export async function sending(bench) {
  const samples = dossiers(bench);
  const forms = await Promise.all(samples.map(formOf));
  const { median } = await measure(bench, samples, {}, async (build) => {
    const fund = await site(bench, "otherFund", build);
    const up = await fund.serve("up");
    const adapter = new RunningLoop(confirmingAdapter(fund.config), console);
    const time = await seconds(async () => {
      await postAll(`${up.url}/api/v1/messages`, [...forms]);
      await untilAll(fund, "arrived", samples.length);
    });
    await adapter.stop();
    insist("Receipts", await fund.count("receipt"), samples.length);
    return { time, up };
  });
  compare(bench, "Sending", median, 2);
}

async function measure(bench, { length }, yardsticks, run) {
  const processes = new Map();
  const ways = forEachBuild(bench, async (build) => {
    const { time, up } = await run(build);
    await up.stop();
    processes.set(build, [...(processes.get(build) ?? []), up]);
    return time;
  });
  const rounds = await inRounds(bench, { ...yardsticks, ...ways });
  for (const name of Object.keys({ ...yardsticks, ...ways }))
    bench.report(
      name,
      `${Math.round(length / rounds.median(name))} a second (${rounds.all(name)})`,
    );
  for (const [{ name }, ups] of processes)
    bench.report(`Peak memory of ${name}`, `${await finish(bench, ...ups)} MB`);
  return rounds;
}

async function untilAll(office, state, count) {
  await until(async () => (await office.packages(state)) >= count, 100);
  await until(office.isIdle);
}

/** The request's bytes are made beforehand, so that the client takes little from the two cores. */
async function formOf({ header, content }) {
  const form = new FormData();
  form.set("message", JSON.stringify({ header, content }));
  for (const { title, file } of header.attachment)
    form.append("files", new Blob([samplePdf(title)]), file[0].pathFileName);
  const encoded = new Response(form);
  const type = encoded.headers.get("content-type");
  return { key: header.messageId, type, body: Buffer.from(await encoded.arrayBuffer()) };
}

async function postAll(url, forms) {
  const agent = new Agent({ keepAlive: true });
  const post = ({ key, type, body }) =>
    new Promise((resolve, reject) => {
      const headers = {
        authorization: `Bearer ${TOKEN}`,
        "content-type": type,
        "idempotency-key": key,
      };
      request(url, { method: "POST", agent, headers }, resolve).on("error", reject).end(body);
    });
  await Promise.all(
    Array.from({ length: CLIENTS }, async () => {
      while (forms.length > 0) {
        const answer = await post(forms.shift());
        insist(await text(answer), answer.statusCode, 202);
      }
    }),
  );
  agent.destroy();
}

/** Takes each pair from the outbox, and says that it has arrived. Plain calls take least from the two cores. */
function confirmingAdapter({ sedex: { outbox, receipts } }) {
  async function turn() {
    for (const name of await readdir(outbox)) {
      if (!name.startsWith("envl_")) continue;
      const { value: envelope } = readEnvelope(readXml(readFileSync(join(outbox, name))));
      writeFileSync(join(receipts, `receipt_${envelope.messageId}.xml`), receiptFor(envelope));
      unlinkSync(join(outbox, `data_${envelope.messageId}.zip`));
      unlinkSync(join(outbox, name));
    }
  }
  return { name: "adapter", pause: 50, turn };
}

export function receiptFor({ recipientId: [recipientId], ...envelope }) {
  const { eventDate, messageId, messageType, messageClass, senderId } = envelope;
  const status = { statusCode: "100", statusInfo: "Message correct transmitted" };
  return writeReceipt({
    ...{ eventDate, ...status, messageId, messageType, messageClass },
    ...{ senderId, recipientId },
  });
}
