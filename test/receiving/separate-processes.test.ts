import { workers } from "@weibel/cli";
import { catalogue, keyOf } from "@weibel/rules";
import { Redis } from "ioredis";
import { expect, inject, onTestFinished, test } from "vitest";
import { install } from "../support/office.js";
import { otlpReceiver } from "../support/otlp-receiver.js";
import { entriesOf, pairOf, sample, sampleOf } from "../support/samples.js";

const RECEIVING = ["ingest", "validate", "deliver"];

const runWorkers = (site, names, env) =>
  Promise.all(names.map((name) => site.serve(["run", name], env)));

test("every type is delivered by workers in processes of their own, which then stop cleanly", async () => {
  const site = await install();
  const running = await runWorkers(
    site,
    workers.map(({ name }) => name),
  );
  for (const { url } of running) {
    for (const path of ["/healthz", "/readyz"]) expect((await fetch(url + path)).status).toBe(200);
  }
  for (const type of catalogue) await site.drop(await pairOf([sampleOf(type)]));
  await site.idle();

  const delivered = await site.delivered();
  expect(delivered.map(({ header }) => keyOf(header)).sort()).toEqual(catalogue.map(keyOf).sort());
  expect(delivered.flatMap(({ findings }) => findings)).toEqual([]);
  for (const worker of running) expect(await worker.stop("SIGTERM")).toBe(0);
});

test("one trace spans a package's way, and no personal data is in spans, logs, metrics or Redis", async () => {
  const site = await install();
  const receiver = await otlpReceiver();
  const commands = [];
  if (inject("redisUrl")) {
    const redis = new Redis(inject("redisUrl"));
    const monitor = await redis.monitor();
    onTestFinished(() => [redis, monitor].map((client) => client.disconnect()));
    monitor.on("monitor", (_time, args) => commands.push(args.join(" ")));
  }
  const running = await runWorkers(site, RECEIVING, receiver.env);

  // Senders put names everywhere, and the failing paths are the ones that quote their input.
  const message = sample("2021-000101", { ourBusinessReferenceId: "Chappuis-1" });
  message.header.attachment[0].file[0].pathFileName = "attachments_00001/Chappuis.pdf";
  const rejected = sample("2021-000101", { messageDate: "Chappuis" });
  const entries = [
    ...entriesOf([message, rejected]),
    { path: "message_Chappuis.xml", content: "<Chappuis>" },
  ];
  await site.sql("alter table message add constraint crash check (name is null)");
  await site.drop(await pairOf([message], entries), "Chappuis");
  await expect.poll(async () => (await site.status()).failing).toHaveLength(1);
  await site.sql("alter table message drop constraint crash");
  await site.idle();
  const metrics = await Promise.all(
    running.map(async ({ url }) => (await fetch(`${url}/metrics`)).text()),
  );
  expect(metrics.join()).toContain('rule="xml.malformed"');
  await Promise.all(running.map((worker) => worker.stop()));

  const spans = receiver.spans();
  const traceIds = new Set(spans.map(({ traceId }) => traceId));
  expect(traceIds.size).toBe(1);
  const spanIds = new Set(spans.map(({ spanId }) => spanId));
  const roots = spans.filter(({ parentSpanId }) => !spanIds.has(parentSpanId));
  expect(roots.map(({ name }) => name)).toEqual(["receive inbox"]);
  // Whichever process has relayed the work, only the one that did it shows.
  expect(new Set(spans.map(({ service, name }) => `${service}: ${name}`))).toEqual(
    new Set([
      "weibel-ingest: receive inbox",
      "weibel-validate: process validate",
      "weibel-deliver: process deliver",
    ]),
  );
  const attempts = spans.filter(({ name }) => name === "process validate");
  expect([attempts[0].tags, attempts.at(-1).tags]).toMatchObject([
    { "weibel.work.attempt": 1, "error.type": "23514", "weibel.message.type": "2021" },
    { "error.type": "rejected", "weibel.messages.rejected": 1 },
  ]);
  expect(running[1].logs().find(({ level }) => level === "error").trace_id).toBe([...traceIds][0]);
  for (const worker of running) {
    expect(worker.logs().find(({ packageId }) => packageId).trace_id).toBe([...traceIds][0]);
  }

  const { vn, officialName, firstName } = message.content.insuredPerson;
  expect((await site.delivered())[0].content.insuredPerson.officialName).toBe("Chappuis");
  const seen = [
    ...receiver.bodies,
    ...running.map((run) => run.stdout + run.stderr),
    ...metrics,
    ...commands,
  ].join("\n");
  expect(seen).not.toMatch(new RegExp([vn, officialName, firstName].join("|"), "i"));
  if (inject("redisUrl")) expect(commands.join()).toContain("workId");
});

test("spans are exported as protobuf too", async () => {
  const site = await install();
  const receiver = await otlpReceiver("http/protobuf");
  const up = await site.serve(["up"], receiver.env);
  await site.receive(sample("2021-000101"));
  await up.stop();
  expect(receiver.bodies.join()).toContain("process deliver");
});
