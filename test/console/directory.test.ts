import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { openDirectory, readOfficeList } from "@weibel/operations";
import { loadConfig } from "@weibel/runtime";
import { expect, test } from "vitest";
import { checkDirectory } from "../../packages/cli/src/doctor/directory.js";
import { call, tokenFor } from "../api/client.js";
import { office, participants, writeConfig } from "../support/office.js";
import { offices, sample } from "../support/samples.js";
import { scratchFolder } from "../support/scratch.js";

async function fileWith(content) {
  const file = join(await scratchFolder(), "offices");
  await writeFile(file, content);
  return file;
}

const participant = (id, long) =>
  `<participant sedexId="${id}"><shortName>AK 14</shortName><longName>${long}</longName></participant>`;
const XML = `<participants>${participant("6-012000-1", "Caisse Léman &amp; Jura")}${participant("6-014000-1", "")}</participants>`;

test.each([
  ["CSV", 'sedexId,name\n6-012000-1,Caisse Léman & Jura\n6-014000-1,"AK\n14"\n6-014000-1,AK 14'],
  [
    "CSV from Excel",
    Buffer.from(
      "Partenaires;;\r\n\r\nNom;Lieu;ID sedex\r\nCaisse Léman & Jura;Nyon;sedex://6-012000-1\r\nAK 14;; 6-014000-1",
      "latin1",
    ),
  ],
  ["the sM-Client's list", XML],
  ["the sM-Client's list in UTF-16", Buffer.from(`\ufeff${XML}`, "utf16le")],
])("offices are read from %s", async (_, content) => {
  expect([...(await readOfficeList(await fileWith(content)))]).toEqual([
    ["6-012000-1", "Caisse Léman & Jura"],
    ["6-014000-1", "AK 14"],
  ]);
});

test.each([
  ["id;name\n6-012000-1;A\n27.07.2001;B", "Row 3: write a sedex id"],
  ["id;name\n6-012000-1;A\n6-012000-1;B", "Row 3: 6-012000-1 has another name"],
  ["id;name\n6-012000-1;", "Row 2: 6-012000-1 has no name"],
  ["id;Ort\n6-012000-1;Basel", "lack name"],
  ["id;name\n", "lists no office"],
  ["<groups/>", "not participants"],
  [XML.slice(0, -5), "directory.offices: cannot read"],
])("the list %j is refused", async (content, cause) => {
  await expect(readOfficeList(await fileWith(content))).rejects.toThrow(cause);
});

test("the config names an office before the list does, and a list that is missing only warns", async () => {
  const folder = await scratchFolder();
  const config = await loadConfig(
    await writeConfig(folder, {
      partners: [{ id: "6-014000-1", name: "Munot" }],
      directory: { offices: "list.xml", documentTypes: { "01.04": { de: "Alter", fr: "Âge" } } },
    }),
  );
  const ids = ["6-014000-1", "6-012000-1", "T6-012000-1"];
  const without = await openDirectory(config);
  expect(ids.map((id) => without.nameOf(id))).toEqual(["Munot", undefined, undefined]);
  expect(await checkDirectory(config)).toMatchObject([
    { status: "warning", message: without.problem },
  ]);

  await writeFile(join(folder, "list.xml"), XML);
  const directory = await openDirectory(config);
  const jura = "Caisse Léman & Jura";
  expect(ids.map((id) => directory.nameOf(id))).toEqual(["Munot", jura, jura]);
  expect(["fr", "it"].map((one) => directory.documentTypes.nameOf("01.04", one))).toEqual([
    "Âge",
    "Alter",
  ]);
  expect(await checkDirectory(config)).toMatchObject([{ message: "2 offices with a name." }]);
});

test("a document type that is no code is refused with its key", async () => {
  const file = await writeConfig(await scratchFolder(), {
    directory: { documentTypes: { 1.4: "Alter" } },
  });
  await expect(loadConfig(file)).rejects.toThrow(/documentTypes.1.4 must be a document type/);
});

test("the list names offices on the console's other pages", async () => {
  const site = await office({
    participants: [participants.fund],
    directory: { offices: await fileWith(XML) },
  });
  await site.receive(
    sample("2021-000101", { senderId: offices.otherFund, recipientId: offices.fund }),
  );
  const headers = { authorization: `Bearer ${await tokenFor(site, "reader")}` };
  await expect
    .poll(async () => (await call(`${site.url}/messages`, { headers })).text)
    .toContain("Caisse Léman &amp; Jura");
});
