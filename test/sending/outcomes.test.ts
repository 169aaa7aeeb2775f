import { closeCase, listCases, searchMessages } from "@weibel/operations";
import { stopDecree } from "@weibel/rp";
import { expect, test } from "vitest";
import { cases } from "../../packages/ledger/src/migrations/007-cases.js";
import { doc, draft, network, sendFrom } from "../support/network.js";
import { decree, exchange, insure, insured, issue } from "../support/rp.js";
import { inventedInsuredPerson, offices } from "../support/samples.js";

const search = async (site, query) =>
  (await searchMessages(site.gateway, { limit: 50, ...query })).items;

/** Takes away what the migration adds, and runs it on the data that is left. */
async function migrateAgain(site) {
  await site.stop();
  await site.sql(`
    drop table verdict; drop index package_dismissed;
    alter table business_case drop column closed_through;
    alter table form drop column signature_sheet, drop column belongs_at;
    ${cases}`);
}

test("a request is confirmed or declined, with the reason and the answer, also in an older ledger", async () => {
  const { agency, insurer, run, roundTrip } = await exchange("2026-03-02");
  await insure(insurer, [insured(1)]);
  await issue(
    agency,
    [1, 2].map((number) => decree(number, "V", "2026-01", "2026-12")),
  );
  await run(agency);
  expect(await search(agency, { outcome: "arrived" })).toHaveLength(2);
  await roundTrip();
  await stopDecree(agency.gateway, {
    decreeId: "V",
    vn: insured(1).person.vn,
    stopMonth: "2026-06",
  });
  await roundTrip();

  for (const site of [agency, insurer]) {
    const answerOf = async (type) => {
      const [{ id, messageId }] = await search(site, { type });
      return { answerId: id, answerMessageId: messageId };
    };
    const requests = await search(site, { type: "5201" });
    expect(await search(site, { outcome: "declined" })).toMatchObject([
      { outcomeReason: "5", ...(await answerOf("5211-000103")) },
    ]);
    expect(await search(site, { outcome: "confirmed" })).toMatchObject([
      { subMessageType: "000201", outcomeReason: null, ...(await answerOf("5211-000202")) },
      { subMessageType: "000101", outcomeReason: null, ...(await answerOf("5211-000102")) },
    ]);
    await migrateAgain(site);
    expect(await search(site, { type: "5201" })).toEqual(requests);

    await site.sql("update message set body = null, vn = null, decree_id = null");
    await migrateAgain(site);
    const verdicts = (found) => found.map(({ outcome, outcomeReason }) => [outcome, outcomeReason]);
    expect(verdicts(await search(site, { type: "5201" }))).toEqual(verdicts(requests));
  }
});

test("in an older ledger, a failed transfer opens its case, unless a person has closed that", async () => {
  const { fund, sedex, settle } = await network({ fund: {} });
  sedex.fate = () => ({ silent: true });
  const header = { recipientId: offices.otherFund, attachment: [doc("01.01.01.02")] };
  for (const number of [1, 2])
    await sendFrom(
      fund,
      draft("2021-000102", header, { insuredPerson: inventedInsuredPerson(number) }),
    );
  await settle();
  for (const { envelope } of sedex.carried) await sedex.writeReceipt(envelope, "301");
  await settle();
  await closeCase(fund.gateway, (await listCases(fund.gateway))[0].id);
  await fund.sql("update business_case set open = false");
  await migrateAgain(fund);
  expect((await listCases(fund.gateway)).map(({ state }) => state)).toEqual(["closed", "open"]);
  expect(await search(fund, { outcome: "failed" })).toHaveLength(2);
});
