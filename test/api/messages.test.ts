import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { expect, test } from "vitest";
import { draft, network } from "../support/network.js";
import { office, rulesOf } from "../support/office.js";
import {
  entriesOf,
  inventedInsuredPerson,
  offices,
  pairOf,
  sample,
  samplePdf,
} from "../support/samples.js";
import { clientOf, holdForms, outcomeOf } from "./client.js";

function about(officialName, firstName, key, header, number) {
  const message = sample(key, header, { number });
  Object.assign(message.content.insuredPerson, { officialName, firstName });
  return message;
}

test("one box finds a message by each of its keys, and filters narrow it", async () => {
  const site = await office();
  const references = { ourBusinessReferenceId: "Ref-77/a", yourBusinessReferenceId: "100%_ours" };
  const dossier = about(
    "Müller-Roth",
    "Zoë",
    "2021-000101",
    { messageId: "dossier", ...references },
    1,
  );
  const form = about(
    "Mueller",
    "Hans",
    "2504-003700",
    { messageId: "form", businessProcessId: "ab12-cd" },
    2,
  );
  const decree = sample("5201-000101", { messageId: "decree" }, { number: 3 });
  const broken = sample(
    "5201-000101",
    { messageId: "broken", messageDate: "never" },
    { number: 4 },
  );
  broken.content.decree.decreeId = "other";
  await site.receive(dossier);
  await site.receive(form);
  await site.receive(decree, broken);
  const client = await clientOf(site, "reader");
  const found = async (query) =>
    (await client.post("/messages/search", query)).json.items
      .map(({ messageId }) => messageId)
      .join();

  const { vn } = dossier.content.insuredPerson;
  const dotted = vn.replace(/(...)(....)(....)/, "$1.$2.$3.");
  const searches = {
    dossier: [
      vn,
      dotted,
      ` ${dotted.replaceAll(".", " ")} `,
      dotted.replaceAll(".", "’"),
      "dossier",
      "ref-77/A",
      "100%_ours",
      "zoe muller",
      "Müller Roth",
      "Mueller-Roth, Zoë",
    ],
    form: ["*AB12-CD*", "S318.370", "Hans Müller"],
    "form,dossier": ["MÜLLER", "Müller".normalize("NFD")],
    decree: [decree.content.decree.decreeId],
    "": ["m%", "m_ller", "100", "'; drop table message; --", "\\"],
  };
  for (const [expected, texts] of Object.entries(searches)) {
    for (const q of texts) expect.soft(await found({ q }), q).toBe(expected);
  }
  expect(await found({ type: "5201" })).toBe("broken,decree");
  expect(await found({ type: "5201-000101", state: "accepted" })).toBe("decree");
  expect(await found({ partnerId: offices.portal })).toBe("form");
  expect(await found({ rule: "value.invalid" })).toBe("broken");
  expect(await found({ q: "müller", type: "2021" })).toBe("dossier");

  const first = (await client.get("/messages?limit=3")).json;
  await site.receive(sample("2022-000101"));
  const rest = (await client.get(`/messages?limit=3&cursor=${first.nextCursor}`)).json;
  expect([...first.items, ...rest.items].map((m) => m.messageId)).toEqual([
    "broken",
    "decree",
    "form",
    "dossier",
  ]);
  expect(rest.nextCursor).toBe(null);
  for (const query of ["state=lost", "cursor=x", "limit=0", "q=%00", "partner=7-27-1"]) {
    expect.soft(outcomeOf(await client.get(`/messages?${query}`)), query).toBe("400 invalid");
  }

  const historyOf = async ({ id }) =>
    (await client.get(`/messages/${id}`)).json.history.map(({ type }) => type);
  expect(await historyOf(first.items[0])).not.toContain("package.delivered");
  expect(await historyOf(first.items[1])).toContain("package.delivered");
  expect((await site.cli("search", "Zoe", "Müller")).stdout).toMatch(
    /2021-000101 +from 6-012000-1 +accepted +Müller-Roth/,
  );
});

test("originals are downloaded byte for byte, and only a real PDF is shown inline", async () => {
  const site = await office();
  const message = sample("2504-003700");
  message.header.attachment[0].file[0].pathFileName = 'attachments_00001/Verfügung "März".pdf';
  const [xml, pdf, disguised] = entriesOf([message]);
  const pair = await pairOf([message], [xml, pdf, { ...disguised, content: "<script>1</script>" }]);
  await site.drop(pair);
  await site.idle();
  const client = await clientOf(site, "reader");
  const [{ id, packageId }] = await client.items("/messages");

  expect((await client.get(`/packages/${packageId}/data`)).bytes).toEqual(pair.data);
  expect((await client.get(`/packages/${packageId}/envelope`)).text).toContain(
    pair.envelope.messageId,
  );
  const files = await Promise.all(
    ["xml", "files/1", "files/2"].map((path) => client.get(`/messages/${id}/${path}`)),
  );
  expect(files.map(({ bytes }) => bytes)).toEqual(
    [xml.content, pdf.content, "<script>1</script>"].map((c) => Buffer.from(c)),
  );
  expect(
    files.map(({ headers }) => [
      headers.get("content-type"),
      headers.get("content-disposition").split(";")[0],
    ]),
  ).toEqual([
    ["application/octet-stream", "attachment"],
    ["application/pdf", "inline"],
    ["application/octet-stream", "attachment"],
  ]);
  expect(files[1].headers.get("content-disposition")).toContain(
    "Verf%C3%BCgung%20%22M%C3%A4rz%22.pdf",
  );
  expect(files[1].headers.get("content-security-policy")).toContain("sandbox");
  expect(outcomeOf(await client.get(`/messages/${id}/files/3`))).toBe("404 not-found");
  expect((await client.post("/inspect", pair.data)).json.messages.map(rulesOf)).toEqual([
    expect.arrayContaining(["file.signature"]),
  ]);
});

function upload(json, files) {
  const body = new FormData();
  body.set("message", JSON.stringify(json));
  for (const [name, bytes] of Object.entries(files)) body.append("file", new Blob([bytes]), name);
  return body;
}

test("a message is sent with its files, once for a key, and a refusal has the findings", async () => {
  const { fund, otherFund, settle } = await network({ fund: {}, otherFund: {} });
  const client = await clientOf(fund);
  const pathFileName = "letters/Verfügung März.pdf";
  const attachment = [{ documentType: "01.01.01.02", file: [{ pathFileName }] }];
  const content = { insuredPerson: inventedInsuredPerson(1) };
  const transfer = draft("2021-000102", { recipientId: offices.otherFund, attachment }, content);
  const post = (files, query = "") =>
    client.post(`/messages${query}`, upload(transfer, files), { "idempotency-key": "k" });
  const letter = { [pathFileName]: samplePdf("letter") };

  const missing = await post({});
  expect([outcomeOf(missing), rulesOf(missing.json)]).toEqual([
    "422 refused",
    expect.arrayContaining(["file.missing"]),
  ]);
  expect(missing.headers.get("content-type")).toMatch(/^application\/problem\+json/);
  expect((await post(letter, "?dryRun=true")).json.state).toBe("dry-run");
  const answers = await Promise.all([post(letter), post(letter)]);
  expect(answers.map(({ status, json }) => `${status} ${json.state}`).sort()).toEqual([
    "200 repeated",
    "202 queued",
  ]);
  expect(rulesOf((await post({ [pathFileName]: samplePdf("other") })).json)).toEqual([
    "send.idempotency-key",
  ]);

  const local = structuredClone(transfer);
  local.header.attachment[0].file[0].pathFileName = fund.env.WEIBEL_CONFIG;
  expect(rulesOf((await client.post("/messages", local)).json)).toContain("file.missing");
  expect(
    rulesOf((await client.post("/messages", "{", { "content-type": "application/json" })).json),
  ).toEqual(["send.json"]);
  const cutOff = '--b\r\nContent-Disposition: form-data; name="file"; filename="a"\r\n\r\n%PDF';
  expect(
    outcomeOf(
      await client.post("/messages", cutOff, { "content-type": "multipart/form-data; boundary=b" }),
    ),
  ).toBe("400 invalid");
  const request = draft("2021-000101", { recipientId: offices.otherFund }, content);
  expect((await client.post("/messages", request)).status).toBe(202);

  await settle();
  expect(await otherFund.delivered()).toHaveLength(2);
  const receiver = await clientOf(otherFund);
  const [{ id }] = await receiver.items("/messages?type=2021-000102");
  expect((await receiver.get(`/messages/${id}/files/1`)).bytes).toEqual(samplePdf("letter"));

  // Too large to stay in memory.
  const scan = Buffer.concat([samplePdf("scan"), Buffer.alloc(3 << 20, "\n"), samplePdf("end")]);
  const large = await client.post("/messages", upload(transfer, { [pathFileName]: scan }));
  expect(large.status).toBe(202);
  await settle();
  const [latest] = await receiver.items("/messages?type=2021-000102");
  expect((await receiver.get(`/messages/${latest.id}/files/1`)).bytes.equals(scan)).toBe(true);
  expect(await readdir(join(fund.config.dataDir, "uploads"))).toEqual([]);
});

test("any action with an idempotency key happens once, and gives the same answer again", async () => {
  const site = await office(holdForms);
  await site.receive(sample("2504-003700"));
  const client = await clientOf(site);
  const [{ id }] = await client.items("/attention?kind=held");
  expect((await client.get(`/messages/${id}/route`)).json).toEqual({
    action: "hold",
    reason: "rule",
    rules: ["all"],
  });
  const forward = (to, key = "k") =>
    client.post(`/messages/${id}/forward`, { to }, { "idempotency-key": key });

  expect(outcomeOf(await forward("nobody"))).toBe("422 refused");
  const [first, again] = [await forward(offices.otherFund), await forward(offices.otherFund)];
  expect([again.status, again.json, again.headers.get("idempotent-replayed")]).toEqual([
    200,
    first.json,
    "true",
  ]);
  expect(outcomeOf(await forward(offices.suva))).toBe("422 key-reused");
  expect(outcomeOf(await forward(offices.otherFund, "another"))).toBe("422 refused");
  await site.sql("update api_request set status = null, response = null");
  expect(outcomeOf(await forward(offices.otherFund))).toBe("409 outcome-unknown");
  await site.idle();
  expect(await readdir(site.config.sedex.outbox)).toHaveLength(2);
});
