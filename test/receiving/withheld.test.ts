import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { findWithheld, forwardForm, release, verify } from "@weibel/operations";
import { expect, test } from "vitest";
import { clientOf } from "../api/client.js";
import { draft, network, refusedFor, sendFrom } from "../support/network.js";
import { office, rulesOf } from "../support/office.js";
import { elementsOf, pairOfXml } from "../support/own-xsds.js";
import { inventedInsuredPerson, offices, pairOf, sample, samplePdf } from "../support/samples.js";

const strict = { receiving: { reject: ["value.invalid", "value.phone"] } };
const undated = (key, messageId) => sample(key, { messageId, messageDate: "never" });

test("a rejection and a quarantine are announced to the application", async () => {
  const site = await office(strict);
  await site.receive(undated("2021-000102", "M"));
  await site.drop(await pairOf([sample("2021-000102")], [{ path: "a.txt", content: "" }]));
  await site.idle();
  expect(await site.notices()).toMatchObject([
    {
      type: "message.rejected",
      messageId: "M",
      senderId: offices.otherFund,
      rules: ["value.invalid"],
    },
    { type: "package.quarantined", rules: ["package.no-message"] },
  ]);
});

test("release delivers a rejected message once, with its files, and is audited", async () => {
  const site = await office(strict);
  await site.receive(sample("2021-000102", { messageId: "good" }), undated("2021-000102", "M"));
  const rejected = await findWithheld(site.gateway, "M");
  expect((await site.cli("release", "M")).code).toBe(0);
  await site.idle();
  expect(await refusedFor(release(site.gateway, rejected))).toEqual(["release.message"]);

  const [first, second, third] = await site.deliveries();
  expect([first.messages.length, third]).toEqual([1, undefined]);
  expect(second.messages).toMatchObject([
    { header: { messageId: "M" }, findings: [{ rule: "value.invalid", severity: "error" }, {}] },
  ]);
  const path = second.messages[0].header.attachment[0].file[0].pathFileName;
  expect(await readFile(join(second.folder, path))).toEqual(samplePdf("Begleitbrief"));
  expect((await site.status()).rejections).toEqual([]);
  expect(await site.sql("select subjects from audit where action like '%release'")).toEqual([
    { subjects: [`message:${rejected.id}`] },
  ]);
  expect((await verify(site.gateway, {})).ok).toBe(true);
});

test("a rejected message that came twice is released once", async () => {
  const site = await office(strict);
  const message = undated("2021-000102", "M");
  await site.receive(message);
  await site.receive(message);
  const api = await clientOf(site);
  const [one, other] = await api.items("/messages?state=rejected");
  expect((await api.post(`/messages/${one.id}/release`)).status).toBe(200);
  expect(rulesOf((await api.post(`/messages/${other.id}/release`)).json)).toEqual([
    "release.message",
  ]);
  await site.idle();
  expect(await site.delivered()).toHaveLength(1);
});

test("a rejected eForm is forwarded", async () => {
  const net = await network({ fund: strict, otherFund: {} });
  const form = sample("2504-003700", { messageId: "F" });
  form.header.extension.contactInformation.phone = "12";
  await net.fund.receive(form);
  await forwardForm(net.fund.gateway, await findWithheld(net.fund.gateway, "F"), offices.otherFund);
  await net.settle();
  expect(await net.otherFund.delivered()).toMatchObject([
    { header: { action: "10" }, content: form.content },
  ]);
  expect([await net.fund.delivered(), (await net.fund.status()).rejections]).toEqual([[], []]);
  expect((await verify(net.fund.gateway, {})).ok).toBe(true);
});

test("reprocess says what became of each package", async () => {
  const site = await office({ receiving: { reject: ["value.invalid"] } });
  await site.receive(undated("2021-000102", "A"));
  await site.receive(
    undated("2021-000102", "B"),
    sample("2021-000102", { senderId: offices.suva }),
  );
  site.config.receiving.reject = [];
  const { stdout } = await site.cli("reprocess", "--all", "rejected", "--wait", "60");
  expect(
    stdout
      .trim()
      .split("\n")
      .map((line) => line.split(": ")[1])
      .sort(),
  ).toEqual([
    "1 message accepted, 1 message still rejected (envelope.sender).",
    "1 message accepted.",
  ]);
});

/** As in eCH-0058, "Schnittstellenstandard Meldungsrahmen", version 5. */
function reportOn(referenceMessageId, verdict, messageId) {
  const sendingApplication = elementsOf({ manufacturer: "M", product: "P", productVersion: "1" });
  const header = elementsOf({
    ...{ senderId: offices.otherFund, recipientId: offices.fund, messageId, referenceMessageId },
    ...{ messageType: "2021", sendingApplication, messageDate: "2026-03-02T08:15:00Z" },
    ...{ action: verdict === "negative" ? "8" : "9", testDeliveryFlag: false },
  });
  const info = `<${verdict}Report><notice><code>E42</code><textGerman>Unbekannt</textGerman></notice></${verdict}Report>`;
  const xml = `<eventReport xmlns="http://www.ech.ch/xmlns/eCH-0058/5"><header>${header}</header><info>${info}</info></eventReport>`;
  return pairOfXml([xml], { messageType: "2021", senderId: offices.otherFund });
}

test("an event report is delivered and shown on our message, and a negative one needs a person", async () => {
  const site = await office();
  const transfer = draft(
    "2021-000101",
    { recipientId: offices.otherFund },
    { insuredPerson: inventedInsuredPerson(1) },
  );
  const { messageId } = await sendFrom(site, transfer, { as: offices.fund });
  await site.drop(await reportOn(messageId, "positive", "R1"));
  await site.idle();
  expect((await site.status()).negativeReports).toEqual([]);
  await site.drop(await reportOn(messageId, "negative", "R2"));
  await site.idle();

  expect(await site.delivered()).toMatchObject([
    { eventReport: "positive", findings: [] },
    {
      eventReport: "negative",
      content: { info: { negativeReport: { notice: [{ code: "E42" }] } } },
    },
  ]);
  const api = await clientOf(site);
  const [ours] = await api.items("/messages?state=outgoing");
  expect((await api.get(`/messages/${ours.id}`)).json.eventReports).toMatchObject([
    { verdict: "positive" },
    { verdict: "negative", needsPerson: true, notices: [expect.stringMatching(/E42.*Unbekannt/)] },
  ]);
  const [{ packageId, codes }] = (await site.status()).negativeReports;
  expect(codes).toEqual(["E42"]);
  expect((await site.cli("dismiss", packageId)).code).toBe(0);
  expect((await site.status()).negativeReports).toEqual([]);
});
