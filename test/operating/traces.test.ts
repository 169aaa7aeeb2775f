import { once } from "node:events";
import { writeFile } from "node:fs/promises";
import { createServer } from "node:http";
import { join } from "node:path";
import { createLogger, RunningLoop } from "@weibel/runtime";
import { expect, onTestFinished, test } from "vitest";
import { LoopbackNetwork } from "../../packages/cli/src/demo/loopback.js";
import { clientOf } from "../api/client.js";
import { doc, draft, sendFrom } from "../support/network.js";
import { install } from "../support/office.js";
import { otlpReceiver, plain } from "../support/otlp-receiver.js";
import { weibel } from "../support/processes.js";
import { decree, insure, insured, issue, run, unscheduled } from "../support/rp.js";
import { inventedInsuredPerson, offices, pairOf, sample } from "../support/samples.js";
import { scratchFolder } from "../support/scratch.js";

const [SERVER, CLIENT, PRODUCER, CONSUMER] = [2, 3, 4, 5];
const ERROR = 2;
const CALLER = { traceId: "4bf92f3577b34da6a3ce929d0e0e4700", spanId: "00f067aa0ba90200" };

const request = (recipientId) =>
  draft(
    "2021-000101",
    { senderId: offices.fund, recipientId },
    { insuredPerson: inventedInsuredPerson(1) },
  );

/** One process for all offices, whose mail comes back to it. `finish` stops it, and gives its spans. */
async function traced(settings = {}, env = {}) {
  const site = await install({ ...unscheduled(), ...settings });
  const receiver = await otlpReceiver();
  const up = await site.serve(["up"], { ...receiver.env, ...env });
  const sedex = new LoopbackNetwork(await scratchFolder());
  sedex.connect(site.config);
  const loop = new RunningLoop(sedex, createLogger(process.stderr));
  onTestFinished(() => loop.stop());
  async function settle() {
    for (let before = -1; before !== sedex.activity; await sedex.turn()) {
      before = sedex.activity;
      await site.idle();
    }
  }
  async function finish() {
    await settle();
    await up.stop();
    const spans = receiver.spans();
    spans.sort((a, b) => Number(BigInt(a.startTimeUnixNano) - BigInt(b.startTimeUnixNano)));
    const find = (name, tags = {}) =>
      spans.find(
        (span) => span.name === name && Object.entries(tags).every(([k, v]) => span.tags[k] === v),
      );
    const traceOf = ({ traceId }) => spans.filter((span) => span.traceId === traceId);
    return { spans, find, traceOf };
  }
  return { site: Object.assign(site, { url: up.url }), receiver, sedex, settle, finish };
}

const linksOf = ({ links }) => links.map(({ traceId }) => traceId);
const failuresIn = (spans) =>
  spans
    .filter(({ status }) => status.code === ERROR)
    .map(({ name, tags }) => `${name}: ${tags["error.type"]}`);

test("a request is followed from its caller to the webhook, and its answer is linked to it", async () => {
  const calls = [];
  const hook = createServer(({ headers }, response) => {
    calls.push(headers.traceparent);
    response.end();
  }).listen(0, "127.0.0.1");
  await once(hook, "listening");
  onTestFinished(() => hook.close());
  const webhook = { url: `http://127.0.0.1:${hook.address().port}/hook?key=s3cret` };
  const { site, receiver, settle, finish } = await traced(
    { delivery: { folder: "delivered", webhook } },
    { WEIBEL_WEBHOOK_SECRET: "sixteen bytes at least" },
  );
  const api = await clientOf(site);
  const traceparent = `00-${CALLER.traceId}-${CALLER.spanId}-01`;
  const { json: sent } = await api.post("/messages", request(offices.otherFund), { traceparent });
  await settle();
  const transfer = draft("", { attachment: [doc("01.01.01.02")] });
  const answer = await sendFrom(site, transfer, { replyTo: sent.messageId, as: offices.otherFund });
  await api.get("/messages/Chappuis?name=Chappuis", undefined, { traceparent: "nonsense" });
  await expect.poll(() => calls).toHaveLength(2);
  const { spans, find, traceOf } = await finish();

  expect(traceOf(CALLER).map(({ name, kind }) => [name, kind])).toEqual([
    ["POST /api/v1/messages", SERVER],
    ["queue outbox", PRODUCER],
    ["process dispatch", CONSUMER],
    ["send outbox", PRODUCER],
    ["receive receipts", CONSUMER],
    ["process dispatch", CONSUMER],
  ]);
  const [call, ...steps] = traceOf(CALLER);
  expect(call).toMatchObject({
    parentSpanId: CALLER.spanId,
    tags: { "http.route": "/api/v1/messages", "http.response.status_code": 202 },
  });
  for (const { tags } of steps) {
    expect(tags).toMatchObject({
      "weibel.package.id": sent.packageId,
      "weibel.message.type": "2021",
      "weibel.partner.id": offices.otherFund,
    });
  }
  expect(steps.at(-1).tags["weibel.package.state"]).toBe("arrived");

  const arrival = find("receive inbox", { "messaging.message.id": sent.packageId });
  const [, validation, , posted] = traceOf(arrival);
  expect(validation.tags).toMatchObject({
    "messaging.operation.type": "process",
    "weibel.message.id": sent.messageId,
    "weibel.message.subtype": "000101",
    "weibel.partner.id": offices.fund,
  });
  expect(posted).toMatchObject({ kind: CLIENT, tags: { "http.response.status_code": 200 } });
  expect(calls).toContain(`00-${arrival.traceId}-${posted.spanId}-01`);

  // It was sent by a process that makes no spans.
  const answerOut = find("send outbox", { "weibel.message.id": answer.messageId });
  expect(traceOf(answerOut).map(({ name }) => name)).toContain("receive receipts");
  expect(linksOf(answerOut)).toEqual([arrival.traceId]);
  const answerIn = find("process validate", { "weibel.message.id": answer.messageId });
  expect(linksOf(answerIn)).toEqual([CALLER.traceId]);

  expect(failuresIn(spans)).toEqual([]);
  expect(spans.filter(({ name }) => name.startsWith("GET /api/v1/messages/:"))).toHaveLength(1);
  expect(receiver.bodies.join()).not.toMatch(/Chappuis|s3cret/);
});

test("a quarantine, a rejection and a failed sending have the error status", async () => {
  const { site, receiver, sedex, finish } = await traced({ ingest: { grace: "1s" } });
  sedex.fate = () => ({ refuse: "301" });
  await writeFile(join(site.folder, "request.json"), JSON.stringify(request(offices.otherFund)));
  const env = { ...site.env, ...receiver.env };
  const sent = await weibel(["send", "request.json", "--json"], { env, cwd: site.folder });
  await writeFile(join(site.config.sedex.inbox, "data_alone.zip"), "PK");
  await site.drop(await pairOf([sample("2021-000101")], [{ path: "a.txt", content: "a" }]));
  await site.drop(await pairOf([sample("2504-003700")]));
  const bad = sample("5201-000101", { messageDate: "never" }, { number: 2 });
  await site.receive(sample("5201-000101"), bad);
  const { spans, find, traceOf } = await finish();

  expect(failuresIn(spans).sort()).toEqual([
    "process dispatch: sending-failed",
    "process validate: quarantined",
    "process validate: rejected",
    "receive inbox: quarantined",
    "receive receipts: 301",
  ]);
  const queued = find("queue outbox", { "messaging.message.id": sent.json.packageId });
  expect(queued.service).toBe("weibel-cli");
  expect(failuresIn(traceOf(queued))).toHaveLength(2);
  const { status, events } = find("process validate", { "error.type": "rejected" });
  expect(status.message).toBe("Rejected with value.invalid");
  expect(events.map(({ attributes }) => plain(attributes))).toMatchObject([
    { "weibel.message.state": "accepted" },
    { "weibel.message.state": "rejected", "weibel.message.id": bad.header.messageId },
  ]);
  expect(events.flatMap(({ attributes }) => Object.values(plain(attributes)))).not.toContain(
    undefined,
  );
  expect(find("process route-misaddressed").tags["weibel.form.route"]).toBe("deliver");
});

test("a run is linked with the bundles that it reads and writes, and an answer with its decree", async () => {
  const { site, settle, finish } = await traced();
  await insure(site, [insured(1)], { as: offices.insurer });
  await issue(site, [decree(1, "V1", "2026-03", "2026-12")], { as: offices.agency });
  const first = await run(site);
  await settle();
  const second = await run(site);
  const { find, traceOf } = await finish();

  const ofRun = (name, { id }) => find(`process ${name}`, { "weibel.run.id": id });
  const decrees = find("queue outbox", { "weibel.package.id": first.bundles[0].packageId });
  expect(linksOf(ofRun("batch-rp-daily", first))).toEqual([decrees.traceId]);
  expect(decrees.tags["weibel.run.id"]).toBe(first.id);
  expect(linksOf(decrees)).toEqual([ofRun("process-rp", first).traceId]);
  expect(traceOf(decrees).map(({ name }) => name)).toContain("receive receipts");

  const arrival = find("receive inbox", { "weibel.message.type": "5201" });
  expect(linksOf(ofRun("process-rp", second))).toEqual([arrival.traceId]);
  expect(linksOf(find("send outbox", { "weibel.message.type": "5211" }))).toEqual([
    arrival.traceId,
  ]);
  expect(linksOf(find("process validate", { "weibel.message.type": "5211" }))).toEqual([
    decrees.traceId,
  ]);
});

test("a collector that refuses is logged once, and so is its return", async () => {
  const site = await install();
  const receiver = await otlpReceiver();
  receiver.status = 401;
  await writeFile(join(site.folder, "headers"), "authorization=Bearer%20s3cret\n");
  const up = await site.serve(["up"], {
    ...receiver.env,
    OTEL_EXPORTER_OTLP_HEADERS_FILE: "headers",
    OTEL_BSP_SCHEDULE_DELAY: "10",
  });
  const lines = () => up.logs().filter(({ msg }) => msg.includes("collector"));
  await site.receive(sample("2021-000101"));
  await expect.poll(lines).toMatchObject([{ level: "warn", error: "HTTP 401" }]);
  receiver.status = 200;
  await site.receive(sample("2021-000101"));
  await expect.poll(lines).toMatchObject([{ level: "warn" }, { level: "info" }]);
  expect(receiver.headers.authorization).toBe("Bearer s3cret");
});

test.each([
  [{ OTEL_SDK_DISABLED: "TRUE" }, []],
  [{ OTEL_EXPORTER_OTLP_PROTOCOL: "grpc" }, [expect.stringContaining("http/protobuf")]],
])("with %j a worker runs, and exports nothing", async (env, warnings) => {
  const site = await install();
  const receiver = await otlpReceiver();
  const ingest = await site.serve(["run", "ingest"], { ...receiver.env, ...env });
  await site.drop(await pairOf([sample("2021-000101")]));
  await expect.poll(site.inbox).toEqual([]);
  expect(await ingest.stop()).toBe(0);
  expect(receiver.headers).toBeUndefined();
  const messages = ingest.logs().map(({ msg }) => msg);
  expect(messages.filter((msg) => msg.includes("traces"))).toEqual(warnings);
});
