import { nameOfActor } from "@weibel/operations";
import { expect } from "vitest";
import { holdForms } from "../api/client.js";
import { office, participants } from "../support/office.js";
import { offices, pairOf, sample } from "../support/samples.js";
import { browserTest, PHONE } from "./browser.js";
import { lineClerk, linesAt } from "./line-clerk.js";

const NOTE = "Bitte <b>heute</b> noch";
const rows = ({ page }) => page.locator("tbody tr:not(.kind)");

async function filter(clerk, choices) {
  for (const [name, value] of Object.entries(choices))
    await clerk.page.locator(`select[name=${name}]`).selectOption(value);
  await clerk.press("Filtern");
}

browserTest("two clerks take, hand over and give back, and see each other's drafts", async () => {
  const site = await office({ participants: [participants.fund] });
  for (const number of [1, 2]) await site.receive(sample("2021-000101", {}, { number }));
  const [anna, beat] = [await lineClerk(site), await lineClerk(site)];
  const holder = async () => (await linesAt(site, "request"))[0].holder;
  async function share(clerk, button, colleague?) {
    await clerk.open("/messages/1");
    await clerk.page.getByText("Übernehmen, zuweisen oder zurückgeben").click();
    await clerk.field("Notiz").fill(NOTE);
    if (colleague) await clerk.page.locator("[name=to]").selectOption({ label: colleague });
    await clerk.press(button);
  }

  for (const clerk of [anna, beat]) await clerk.open("/attention");
  await beat.press("Übernehmen: Anforderung AK-Dossier");
  const beatsName = nameOfActor(await holder());
  await anna.press("Übernehmen: Anforderung AK-Dossier");
  expect(await anna.page.getByRole("status").innerText()).toContain(beatsName);
  await share(beat, "Zurückgeben");
  expect(await holder()).toBeNull();
  await share(anna, "Übernehmen");
  const annasName = nameOfActor(await holder());
  await share(anna, "Zuweisen", beatsName);
  await anna.sees(new RegExp(`an ${beatsName}`));
  await anna.sees(new RegExp(`durch ${annasName}`));
  expect(await anna.page.locator("q.note").allInnerTexts()).toEqual([NOTE, NOTE, NOTE]);

  await beat.open("/attention");
  await filter(beat, { holder: "mine" });
  expect(await rows(beat).allInnerTexts()).toEqual([expect.stringContaining("Chappuis")]);
  await beat.press("Antworten");
  await beat.press("Entwurf speichern");
  await anna.open("/attention");
  await anna.sees(new RegExp(`Entwurf von ${beatsName}`));
  await filter(anna, { holder: "untaken" });
  expect(await rows(anna).allInnerTexts()).toEqual([expect.not.stringContaining("Chappuis")]);
  await anna.open("/messages/1/reply");
  await anna.sees(new RegExp(`liegt bei ${beatsName}[^]+${beatsName} hat dazu einen Entwurf`));
  for (const clerk of [anna, beat]) clerk.expectCalm();
});

browserTest("bulk actions keep the filter, give their count, and can be undone", async () => {
  const site = await office({
    participants: [participants.fund, participants.otherFund],
    receiving: { reject: ["value.invalid"] },
    ...holdForms,
  });
  const faulty = (recipientId, senderId) =>
    sample("2021-000101", { messageDate: "never", recipientId, senderId });
  const mail = [
    ...Array.from({ length: 52 }, () => faulty(offices.fund, offices.otherFund)),
    faulty(offices.otherFund, offices.fund),
    ...[1, 2, 3].map((number) =>
      sample("2504-003700", { businessProcessId: `P${number}` }, { number }),
    ),
  ];
  for (const message of mail) await site.drop(await pairOf([message]));
  await site.idle();
  const clerk = await lineClerk(site, [], { viewport: PHONE });
  const { page, press } = clerk;
  const questions = [];
  page.on("dialog", (dialog) => questions.push(dialog.message()));
  const left = async (kind) =>
    (await site.status()).workList.find((group) => group.kind === kind)?.count;
  async function expectInView(control) {
    const { y, height } = await control.boundingBox();
    expect([y >= 0, y + height <= PHONE.height]).toEqual([true, true]);
  }

  await clerk.open("/attention/rejected");
  const choices = { holder: "untaken", participantId: offices.fund, type: "2021" };
  await filter(clerk, choices);
  const expectFiltered = () =>
    expect(Object.fromEntries(new URL(page.url()).searchParams)).toMatchObject(choices);
  const types = await page.locator("[name=type] option").allInnerTexts();
  expect(types).toEqual([...new Set(types)]);
  const selectAll = clerk.field("Alle auf dieser Seite auswählen");
  const dismiss = page.getByRole("button", { name: "Ablegen" });
  for (const control of [selectAll, dismiss]) await expectInView(control);
  for (const index of [0, 49]) await page.locator("[name=ids]").nth(index).check();
  await expectInView(dismiss);
  await press("Ablegen");
  expectFiltered();
  expect(await left("rejected")).toBe(51);
  await press("Rückgängig machen");
  expectFiltered();
  expect(await left("rejected")).toBe(53);

  await clerk.field("Alle 52, auch auf den weiteren Seiten").check();
  await press("Ablegen");
  expect(await linesAt(site, "rejected")).toMatchObject([{ participantId: offices.otherFund }]);

  await clerk.open("/attention/held");
  await selectAll.check();
  await press("Selbst bearbeiten");
  await site.idle();
  expect([await left("held"), (await site.delivered()).length]).toEqual([undefined, 3]);
  expect(questions).toEqual([
    "Ablegen? Pendenzen: 2",
    "Ablegen? Pendenzen: 52",
    "Selbst bearbeiten? Pendenzen: 3",
  ]);
  clerk.expectCalm();
});
