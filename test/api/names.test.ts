import { prune, searchMessages } from "@weibel/operations";
import { DAY } from "@weibel/runtime";
import { expect, test } from "vitest";
import { otherNames } from "../../packages/ledger/src/migrations/012-other-names.js";
import { office } from "../support/office.js";
import { decree, exchange, issue, unscheduled } from "../support/rp.js";
import { inventedPerson, sample } from "../support/samples.js";

/** Family name, first name, and the texts that find this person and no other. */
const PEOPLE = [
  ["Đorđević", "Milica", "Dordevic", "Djordjevic", "ĐORĐEVIĆ", "milica dord"],
  ["Dokic", "Ivo", "Đokić"],
  ["Djuric", "Ana", "Đurić"],
  ["von Allmen", "Hans Peter", "Allmen", "von Allmen", "Vonallmen", "Hans Allmen", "Allmen, von"],
  ["Meier-Huber", "Ruth", "Huber", "Meier Huber", "Huber-Meier", "Ruth Huber"],
  ["Keller Brunner", "Urs", "Brunner", "Keller-Brunner"],
  ["D’Amico", "Gino", "Amico", "D'Amico", "Damico"],
  ["de la Peña Sørensen", "Inés", "Pena", "Sorensen", "Soerensen", "Sørensen Ines"],
  ["Strauß", "Łukasz", "Strauss", "Lukasz Strauß"],
  ["Yıldız", "Işıl", "Yildiz", "YILDIZ"],
  ["Æðøþħĳłŋœŧ", "Test", "Aedothhijlnoet", "æðøþħĳłŋœŧ"],
  ["Müller", "Michael", "Michael Mueller"],
];
const NOBODY = ["Milica", "Hans", "Peter", "Hans Peter", "Lukasz", "Ruth Allmen", "llmen", "a\\"];

const personAt = (number) => {
  const [officialName, firstName] = PEOPLE[number];
  return { ...inventedPerson(number), officialName, firstName };
};
const search = (site, q) => searchMessages(site.gateway, { q, limit: 50 });

function dossierOf(number) {
  const message = sample("2021-000102", {
    messageId: `P${number}`,
    businessProcessId: `B${number}`,
  });
  const { officialName, firstName, vn } = personAt(number);
  Object.assign(message.content.insuredPerson, { officialName, firstName, vn });
  return message;
}

async function expectFound(found) {
  for (const [number, [, , ...texts]] of PEOPLE.entries())
    for (const q of texts) expect.soft(await found(q), q).toEqual([`P${number}`]);
  for (const q of NOBODY) expect.soft(await found(q), q).toEqual([]);
}

/** Takes away what migration 12 has made, and runs it on what is stored. */
async function migrateAgain(site) {
  await site.sql("delete from mention; delete from listed_person where vn is null");
  await site.sql(`drop function other_names cascade; alter table rp_outgoing drop column name;
    create index rp_outgoing_name on rp_outgoing (vn); ${otherNames}`);
}

test("a message is found by each part and spelling of a name, also an old one, until it is pruned", async () => {
  const site = await office();
  await site.receive(...PEOPLE.map((_, number) => dossierOf(number)));
  const found = async (q) => (await search(site, q)).items.map(({ messageId }) => messageId);
  await expectFound(found);
  const stored = () => site.sql("select message_row, name from mention order by 1, 2");
  const written = await stored();
  expect(written.filter(({ name }) => /muller|dokic/.test(name))).toEqual([]);
  await migrateAgain(site);
  expect(await stored()).toEqual(written);

  site.clock.advance(40 * DAY);
  await prune(site.gateway, { olderThan: 30 * DAY });
  expect(await stored()).toEqual([]);
});

test("so is a decree that waits for the batch, and then its message", async () => {
  const net = await exchange("2026-02-02");
  const { agency } = net;
  await issue(
    agency,
    PEOPLE.map((_, at) => decree(at, `P${at}`, "2026-01", "2026-12", { person: personAt(at) })),
  );
  await expectFound(async (q) =>
    ((await search(agency, q)).waitingDecrees ?? []).map(({ decreeId }) => decreeId),
  );
  await net.run(agency);
  expect((await search(agency, "Allmen")).items).toHaveLength(1);
});

test("so is a list, also an old one", async () => {
  const site = await office(unscheduled());
  const inventory = sample("5213-000601");
  const list = inventory.content.insuranceInventory;
  const [record] = list.insuranceQueryResult;
  list.insuranceQueryResult = PEOPLE.map((_, at) => ({ ...record, person: personAt(at) }));
  await site.receive(inventory);
  const lists = async (q) =>
    (await searchMessages(site.gateway, { q, type: "5213", limit: 9 })).items;
  async function expectListed() {
    for (const q of PEOPLE.flatMap(([, , ...texts]) => texts))
      expect.soft(await lists(q), q).toHaveLength(1);
    for (const q of NOBODY) expect.soft(await lists(q), q).toEqual([]);
  }
  await expectListed();
  // Only a message can tell the migration that Hans is not part of the family name.
  await site.receive(dossierOf(3));
  await migrateAgain(site);
  await expectListed();
});
