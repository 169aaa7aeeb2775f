import { randomUUID } from "node:crypto";
import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { DAY } from "@weibel/runtime";
import { expect, test } from "vitest";
import { call, holdForms, tokenFor } from "../api/client.js";
import { office, participants } from "../support/office.js";
import { sampleTiff } from "../support/sample-tiff.js";
import { inventedPerson, offices, sample, samplePdf } from "../support/samples.js";
import { draftsOf, outboxOf } from "./clerk.js";

const LETTER = ["header.attachment", "Brief.pdf", samplePdf("Brief")];

/** Posts a compose form as a browser does: its files stand before some of its fields. */
async function clerkAt(site, participantIds?) {
  const headers = { authorization: `Bearer ${await tokenFor(site, "operator", participantIds)}` };
  const get = (path) => call(site.url + path, { headers });
  const post = (path, body, url = site.url) => call(url + path, { method: "POST", body, headers });
  return {
    ...{ get, post },
    save(draft, query, fields, files = []) {
      const body = new FormData();
      for (const [place, name, bytes] of files) body.append(place, new Blob([bytes]), name);
      for (const [name, value] of Object.entries(fields)) body.append(name, value);
      return post(`${draft}?${query}`, body);
    },
    revisionOf: async (draft) =>
      /name="revision" value="(\w+)"/.exec((await get(`${draft}/review`)).text)?.[1],
  };
}

/** The fields of a page as it would post them. */
function fieldsIn({ text }) {
  const inputs = text.matchAll(/<input [^>]*?name="([^"]+)"[^>]*? value="([^"]*)"/g);
  return Object.fromEntries([...inputs].map(([, name, value]) => [name, value]));
}

async function asked(settings = {}) {
  const site = await office({ participants: [participants.fund, participants.suva], ...settings });
  await site.receive(
    sample("2021-000101", { senderId: offices.otherFund, recipientId: offices.fund }),
  );
  const [{ id }] = await site.sql("select id from message");
  const clerk = await clerkAt(site);
  const draft = `/drafts/${randomUUID()}`;
  const prefilled = fieldsIn(await clerk.get(`/messages/${id}/reply`));
  const fields = { ...prefilled };
  /** Saves the reply with these changes, and keeps what the page then holds. */
  async function save(changes = {}, files = []) {
    const answer = await clerk.save(draft, `replyTo=${id}`, { ...fields, ...changes }, files);
    Object.assign(fields, changes, fieldsIn(await clerk.get(draft)));
    return answer;
  }
  const send = async (revision) => clerk.post(`${draft}/send`, { revision });
  const sent = async () =>
    (await site.sql("select body from message where direction = 'out'")).map(({ body }) => body);
  return { site, id, clerk, draft, save, send, sent };
}

const placeOf = ({ headers }) => headers.get("location");

test("clicks that reach two replicas at once send one message, and all lead to it", async () => {
  const { site, clerk, draft, save } = await asked();
  const replica = await site.start("api");
  await save({}, [LETTER]);
  await save({ "header.attachment[0].documentType": "01.01.01.02" });
  const revision = await clerk.revisionOf(draft);

  const click = (url) => clerk.post(`${draft}/send`, { revision }, url);
  const answers = await Promise.all([site.url, replica.url, site.url, replica.url].map(click));
  answers.push(await click(replica.url));
  expect([...new Set(answers.map(placeOf))]).toEqual([expect.stringMatching(/^\/messages\/\d+/)]);

  await save({ "header.comment": "Too late" });
  expect((await clerk.get(`${draft}/review`)).text).toContain("schon gesendet");
  expect(await outboxOf(site)).toHaveLength(1);
  expect(await draftsOf(site)).toEqual([]);
});

test("only what the last page has shown is sent, and a field that was emptied stays empty", async () => {
  const { clerk, draft, save, send, sent } = await asked();
  await save({}, [LETTER]);
  await save({ "header.attachment[0].documentType": "01.01.01.02" });
  const shown = await clerk.revisionOf(draft);
  await save({ remove: "content.insuredPerson.address", "header.senderId": offices.suva });

  expect(placeOf(await send(shown))).toBe(`${draft}/review?changed=true`);
  expect(await sent()).toEqual([]);
  await send(await clerk.revisionOf(draft));
  const [{ header, content }] = await sent();
  expect([header.senderId, Object.keys(content.insuredPerson).sort()]).toEqual([
    offices.fund,
    ["dateOfBirth", "firstName", "officialName", "vn"],
  ]);
});

test("a reply about another person is refused at the person", async () => {
  const { clerk, draft, save } = await asked();
  await save({ "content.insuredPerson.vn": inventedPerson(2).vn }, [LETTER]);
  expect((await clerk.get(`${draft}/review`)).text).toMatch(
    /id="content.insuredPerson:findings"><li class="error">Die Antwort betrifft eine andere Person/,
  );
});

test("a scan takes further pages, and the clerk says which document leads", async () => {
  const { clerk, draft, save, send, sent } = await asked();
  await save({}, [LETTER, ["header.attachment", "Seite.tif", sampleTiff()]]);
  await save(
    {
      "header.attachment[0].documentType": "01.01.01.02",
      "header.attachment[1].documentType": "01.04.01.02",
      leadingDocument: "header.attachment[1]",
    },
    [["header.attachment[1].file", "Seite.tif", sampleTiff()]],
  );
  await send(await clerk.revisionOf(draft));
  const [leading, other] = (await sent())[0].header.attachment;
  expect([leading.documentFormat, other.leadingDocument]).toEqual(["image/tiff", false]);
  expect(leading.file.map(({ pathFileName }) => pathFileName)).toEqual([
    "attachments_00001/Seite.tif",
    "attachments_00001/Seite-2.tif",
  ]);
});

test("a file over the limit is left out, and all that was typed is kept", async () => {
  const { site, clerk, save } = await asked({ http: { port: 0, uploadSize: "1MB" } });
  const big = ["header.attachment", "Gross.pdf", Buffer.alloc(3 * 1024 ** 2)];
  const answer = await save({ "header.comment": "Getippt" }, [LETTER, big]);
  const { text } = await clerk.get(placeOf(answer));
  expect(text).toMatch(/höchstens 1 MB[\s\S]+Getippt[\s\S]+Brief\.pdf/);
  expect(text).not.toContain("Gross");
  const [folder] = await draftsOf(site);
  expect(await readdir(join(site.config.dataDir, "drafts", folder))).toHaveLength(2);
});

test("a draft and its files are its writer's alone, and no entry leads to another file", async () => {
  const { site, id, clerk, draft, save } = await asked();
  await save({}, [LETTER]);
  const [file] = /\/drafts\/[\w-]+\/files\/\w+/.exec((await clerk.get(draft)).text);
  expect((await clerk.get(file)).bytes).toEqual(LETTER[2]);

  const revision = { revision: "any" };
  for (const other of [await clerkAt(site), await clerkAt(site, [offices.suva])]) {
    const answers = await Promise.all([
      ...[draft, `${draft}/review`, file].map(other.get),
      ...["send", "discard"].map((action) => other.post(`${draft}/${action}`, revision)),
    ]);
    expect(answers.map(({ status }) => status)).toEqual([404, 404, 404, 404, 404]);
    expect((await other.get("/messages/new")).text).not.toContain("Chappuis");
  }
  const stranger = await clerkAt(site, [offices.suva]);
  expect((await stranger.save(draft, `replyTo=${id}`, {})).status).toBe(404);

  await save({ "header.attachment[0].file[0].pathFileName": "../../../weibel.json" });
  expect((await clerk.get(`${draft}/review`)).text).toContain("Die Datei ist nicht mehr da.");
  expect((await clerk.get("/drafts/..%2Farchive")).status).toBe(404);
});

test("a draft goes when it is discarded, or after seven days", async () => {
  const { site, clerk, draft, save } = await asked();
  await save({}, [LETTER]);
  await clerk.post(`${draft}/discard`, {});
  expect(await draftsOf(site)).toEqual([]);

  for (const clear of [() => clerk.get("/messages/new"), () => site.start("api")]) {
    site.clock.set(Date.now());
    await save({}, [LETTER]);
    site.clock.advance(6 * DAY);
    await clear();
    expect(await draftsOf(site)).toHaveLength(1);
    site.clock.advance(2 * DAY);
    await clear();
    expect(await draftsOf(site)).toEqual([]);
  }
});

test("a participant is offered its own types, and neither eForms nor premium reduction", async () => {
  const site = await office();
  const clerk = await clerkAt(site);
  const typesOf = async (as) =>
    [...(await clerk.get(`/messages/new?as=${as}`)).text.matchAll(/type=([\d-]+)"/g)].map(
      ([, key]) => key,
    );
  expect(await typesOf(offices.suva)).toEqual(["2038-000001", "2052-000102", "2901-000101"]);
  expect(await typesOf(offices.agency)).toEqual([]);
  for (const [as, type] of [
    [offices.fund, "2504-003700"],
    [offices.agency, "5201-000101"],
    [offices.fund, "2022-000101"],
  ]) {
    expect((await clerk.get(`/messages/new?as=${as}&type=${type}`)).status).toBe(422);
  }
});

test("a double click forwards once, and a second office is refused", async () => {
  const site = await office({ participants: [participants.fund], ...holdForms });
  await site.receive(sample("2504-003700"));
  const [{ id }] = await site.sql("select id from message");
  const clerk = await clerkAt(site);
  const confirm = (to) => clerk.post(`/messages/${id}/forward/confirm`, { to });
  expect((await confirm(offices.insurer)).status).toBe(422);
  const answers = await Promise.all([offices.otherFund, offices.otherFund].map(confirm));
  expect(answers.map(placeOf)).toEqual(Array(2).fill(`/messages/${id}?done=1`));
  expect((await confirm("6-014000-1")).status).toBe(422);
  expect(await outboxOf(site)).toHaveLength(1);
});
