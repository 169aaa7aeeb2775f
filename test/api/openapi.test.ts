import { once } from "node:events";
import { readFile, symlink, writeFile } from "node:fs/promises";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { EVENT_KINDS } from "@weibel/ledger";
import { catalogue } from "@weibel/rules";
import { Ajv2020 } from "ajv/dist/2020.js";
import { expect, onTestFinished, test, vi } from "vitest";
import { office, participants } from "../support/office.js";
import { ownXml, pairOfXml, xsdFolder } from "../support/own-xsds.js";
import { launch, ROOT } from "../support/processes.js";
import { bundleFolder, reference } from "../support/reference.js";
import { decree, issue, unscheduled } from "../support/rp.js";
import { offices, sample, sampleOf, samplePdf } from "../support/samples.js";
import { scratchFolder } from "../support/scratch.js";
import { clientOf, holdForms } from "./client.js";

const generatorOf = createRequire(join(ROOT, "scripts/client-generator/package.json"));
const GENERATOR = join(
  dirname(generatorOf.resolve("openapi-typescript/package.json")),
  "bin/cli.js",
);
const TSC = join(ROOT, "node_modules/typescript/bin/tsc");

async function described(site) {
  const client = await clientOf(site);
  const document = (await client.get("/openapi.json")).json;
  const ajv = new Ajv2020({ strict: false, validateFormats: false, inlineRefs: false });
  ajv.addSchema({ components: document.components }, "api");
  const faultsBy = (name, value) =>
    ajv.validate(`api#/components/schemas/${name}`, value) ? [] : ajv.errors;
  return { client, document, faultsBy };
}

test("the guide's client is generated, compiles and sends a dossier, and a misspelt key does not compile", async () => {
  const site = await office({
    participants: [participants.fund],
    schemas: { folder: await xsdFolder() },
  });
  const { client, document } = await described(site);
  const folder = await scratchFolder();
  async function node(...args) {
    const env = { WEIBEL_URL: site.url, WEIBEL_API_TOKEN: client.token };
    const run = launch(process.execPath, args, { cwd: folder, env });
    return { code: await run.ended, output: run.stdout + run.stderr };
  }
  const [, example] = /```ts\n(.+?)```/s.exec(await readFile(join(ROOT, "docs/api.md"), "utf8"));
  const typed = (value) =>
    `import type { components } from "./weibel.js";\nexport const draft: components["schemas"]["Draft"] = ${value};`;
  const files = {
    "package.json": '{ "type": "module" }',
    "openapi.json": JSON.stringify(document),
    "letter.pdf": samplePdf("letter"),
    "send.ts": example,
    "reply.ts": typed('{ replyTo: "1", content: { pensionRecipient: true } }'),
    "misspelt.ts": example.replace("pensionRecipient", "pensionRecipent"),
    "misspelt-below.ts": example.replace("officialName", "oficialName"),
    "misspelt-reply.ts": typed('{ replyTo: "1", content: { pensionRecipent: true } }'),
    "misspelt-xsd.ts": typed('{ replyTo: "1", content: { died: "2026-02-28", clerc: "AB" } }'),
  };
  for (const [name, content] of Object.entries(files)) await writeFile(join(folder, name), content);
  await symlink(join(ROOT, "node_modules"), join(folder, "node_modules"));

  expect(await node(GENERATOR, "openapi.json", "--output", "weibel.d.ts")).toMatchObject({
    code: 0,
  });
  const strict = "--strict --module nodenext --target es2023 --types node".split(" ");
  const sources = Object.keys(files).filter((name) => name.endsWith(".ts"));
  const { output } = await node(TSC, ...strict, ...sources);
  expect(output.match(/^\S.*error.*/gm)).toEqual([
    expect.stringMatching(/^misspelt-below\.ts.+'oficialName' does not exist/),
    expect.stringMatching(/^misspelt-reply\.ts.+'pensionRecipent' does not exist/),
    expect.stringMatching(/^misspelt-xsd\.ts.+'clerc' does not exist/),
    expect.stringMatching(/^misspelt\.ts.+'pensionRecipent' does not exist/),
  ]);

  expect(await node("send.js")).toEqual({ code: 0, output: "/api/v1/messages/1\n" });
  const { message } = (await client.get("/messages/1")).json;
  expect(message.content.pensionRecipient).toBe(true);
  expect((await client.get("/messages/1/files/1")).bytes).toEqual(files["letter.pdf"]);
  const { schema } =
    document.paths["/api/v1/messages"].post.requestBody.content["multipart/form-data"];
  expect(Object.keys(schema.properties)).toEqual(
    [...example.matchAll(/form\.append\("(\w+)"/g)].map(([, part]) => part),
  );
});

test("contents, events and the webhook are as their named schemas say", async () => {
  const calls = [];
  const endpoint = createServer(async (request, response) => {
    calls.push({
      headers: request.headers,
      body: JSON.parse(Buffer.concat(await request.toArray())),
    });
    response.end();
  });
  await once(endpoint.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void endpoint.close());
  vi.stubEnv("WEIBEL_WEBHOOK_SECRET", "a secret of sixteen bytes");
  onTestFinished(() => void vi.unstubAllEnvs());
  const webhook = { url: `http://127.0.0.1:${endpoint.address().port}/` };
  const site = await office({
    delivery: { folder: "delivered", webhook },
    schemas: { folder: await xsdFolder() },
    ...holdForms,
    ...unscheduled(),
  });
  const { client, document, faultsBy } = await described(site);

  for (const type of catalogue.filter(({ list }) => !list)) {
    const name = `Content_${type.messageType}_${type.subMessageType}`;
    expect.soft(faultsBy(name, sampleOf(type).content), name).toEqual([]);
  }
  const names = Object.keys(document.components.schemas);
  expect(names.filter((name) => name.startsWith("Content_"))).toHaveLength(catalogue.length + 1);
  expect(faultsBy("Content_2021_000102", { insuredPerson: {}, pension: true })).not.toEqual([]);

  await site.drop(await pairOfXml([ownXml({}, undefined, { minor: 0 })]));
  await site.idle();
  const [{ content }] = await site.delivered();
  expect(faultsBy("Content_9953_000101", { ...content, remark: "since 2.1" })).toEqual([]);

  await site.receive(
    sample("2504-003700", { messageId: "F" }),
    sample("2504-003700", { senderId: offices.suva }),
  );
  await site.receive(sample("2021-000101"));
  await site.receive(sample("5201-000101"));
  await client.post("/messages/F/forward", { to: "6-003000-1" });
  await issue(site, [decree(1, "V1", "2026-01", "2026-12")], { as: offices.agency });
  for (const as of [offices.agency, offices.insurer]) await client.post(`/rp/runs?as=${as}`);
  await site.idle();
  const [{ count }] = await site.sql("select count(*)::int from event");
  await expect
    .poll(async () => (await client.items("/events?limit=1000")).length)
    .toBeGreaterThanOrEqual(count);
  const events = await client.items("/events?limit=1000");
  expect(new Set(events.map(({ type }) => type)).size).toBeGreaterThan(12);
  const { mapping } = document.components.schemas.Event.discriminator;
  expect(Object.keys(mapping)).toEqual(EVENT_KINDS.flatMap(({ types }) => types));
  for (const event of events) {
    const name = mapping[event.type].split("/").at(-1);
    expect.soft(faultsBy(name, event), event.type).toEqual([]);
    const { properties } = document.components.schemas[name];
    expect.soft(Object.keys(properties)).toEqual(expect.arrayContaining(Object.keys(event)));
  }

  await expect.poll(() => new Set(calls.map(({ body }) => body.type)).size).toBe(2);
  for (const { headers, body } of calls) {
    expect(faultsBy("Webhook", body)).toEqual([]);
    for (const { name } of document.webhooks.delivered.post.parameters)
      expect(headers).toHaveProperty(name);
  }
});

test.runIf(reference)(
  "every type of the production XSDs has a schema, and every reference holds",
  async () => {
    const site = await office({ schemas: { folder: bundleFolder } });
    const { client, document } = await described(site);
    const { schemas } = document.components;
    const numbered = (await client.get("/types")).json.types.filter(
      ({ messageType }) => messageType,
    );
    const names = numbered.map((type) =>
      ["Content", type.messageType, type.subMessageType].filter(Boolean).join("_"),
    );
    expect(names.length).toBeGreaterThan(250);
    expect(names.filter((name) => !(name in schemas))).toEqual([]);
    const targets = JSON.stringify(document).match(/(?<="#\/components\/schemas\/)[^"]+/g);
    expect(targets.filter((name) => !(name in schemas))).toEqual([]);
  },
);
