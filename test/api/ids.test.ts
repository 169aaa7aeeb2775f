import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { filesIn, send } from "@weibel/operations";
import { expect, test } from "vitest";
import { doc, draft, draftFiles } from "../support/network.js";
import { office, participants } from "../support/office.js";
import { offices, sample, samplePdf } from "../support/samples.js";
import { clientOf, holdForms, outcomeOf } from "./client.js";

const request = (messageId, header = {}, number = 1) =>
  sample("2021-000101", { messageId, ...header }, { number });
const transfer = draft(undefined, { attachment: [doc("01.01.01.02", "letter.pdf")] });

test("the routes take either id, name the candidates of one that is ambiguous, and audit the ledger's", async () => {
  const site = await office({ participants: [participants.fund, participants.suva], ...holdForms });
  const third = { senderId: "6-003000-1" };
  for (const message of [
    request("A"),
    request("A"),
    request("B"),
    request("B", third),
    request("1"),
  ])
    await site.receive(message);
  await site.receive(sample("2504-003700", { messageId: "F" }));
  // A duplicate may use up an id, so they are not consecutive.
  const rows = await site.sql("select id from message order by id");
  const [a, duplicate, b, thirdsB, numbered, form] = rows.map(({ id }) => id);
  expect([a, rows.length]).toEqual(["1", 6]);
  const client = await clientOf(site);
  const meant = async (name, asking = client) => {
    const answer = await asking.get(`/messages/${encodeURIComponent(name)}`);
    return answer.json.id ?? outcomeOf(answer);
  };

  const cases = {
    A: a, // not its duplicate
    [duplicate]: duplicate,
    1: a, // not the message whose sender has called it 1
    [`${offices.otherFund}/1`]: numbered,
    [`message:${numbered}`]: numbered,
    B: "400 invalid",
    "6-003000-1/B": thirdsB,
    C: "404 not-found",
    "A\0": "404 not-found",
  };
  for (const [name, id] of Object.entries(cases)) expect.soft(await meant(name), name).toBe(id);
  expect((await client.get("/messages/B")).json.detail).toContain(`${thirdsB}, ${b}`);
  const stranger = await clientOf(site, "reader", [offices.suva]);
  for (const name of ["A", "B", "message:1"])
    expect(await meant(name, stranger)).toBe("404 not-found");

  for (const path of ["xml", "files/1", "route"]) {
    expect((await client.get(`/messages/F/${path}`)).status, path).toBe(200);
  }
  expect((await client.post("/messages/F/forward", { to: offices.otherFund })).status).toBe(200);
  const audit = await client.items(`/audit?subject=message:${form}`);
  expect(audit.map(({ action }) => action).sort()).toEqual([
    "forms.forward",
    "messages.download-file",
    "messages.download-xml",
  ]);
});

test("POST /messages says where the message is, also in a repeat", async () => {
  const site = await office({ participants: [participants.fund] });
  await site.receive(request("A"));
  const client = await clientOf(site);
  const post = (query) => {
    const body = new FormData();
    body.append("message", JSON.stringify(transfer));
    body.append("files", new Blob([samplePdf("letter")]), "letter.pdf");
    return client.post(`/messages?replyTo=1${query}`, body, { "idempotency-key": "k" });
  };
  const answers = [await post("&dryRun=true"), await post(""), await post("")];
  expect(answers.map(({ status, headers }) => [status, headers.get("location")])).toEqual([
    [200, null],
    [202, "/api/v1/messages/2"],
    [200, "/api/v1/messages/2"],
  ]);
  const { message } = (await client.get("/messages/2")).json;
  expect(message.header).toMatchObject({
    messageId: answers[1].json.messageId,
    referenceMessageId: "A",
  });
});

test("show, --reply-to and forward take either id", async () => {
  const site = await office({ participants: [participants.fund], ...holdForms });
  await site.receive(request("A"));
  await site.receive(sample("2504-003700", { messageId: "F" }));
  await draftFiles(site.folder, transfer);
  await writeFile(join(site.folder, "reply.json"), JSON.stringify(transfer));
  const json = async (...args) => JSON.parse((await site.cli("--json", ...args)).stdout);

  expect((await json("show", "A")).id).toBe("1");
  const reply = await json("send", "reply.json", "--reply-to", "1", "--dry-run");
  expect(reply.message.header.referenceMessageId).toBe("A");
  expect(await json("forward", "2", "--to", offices.otherFund)).toMatchObject({ ok: true });

  // A partner that numbers its messages is still answered by those numbers.
  await site.receive(request("1", {}, 2));
  const files = filesIn(site.folder);
  const answered = async (replyTo) =>
    (await send(site.gateway, { json: transfer, files, replyTo, dryRun: true })).message.header
      .referenceMessageId;
  expect([await answered("1"), await answered("message:1")]).toEqual(["1", "A"]);
});
