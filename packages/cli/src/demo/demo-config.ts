import { existsSync } from "node:fs";
import { mkdir, readdir, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { ifExists, OperatorError } from "@weibel/runtime";
import { isRunningIn } from "../embedded/lease.js";
import { offices } from "./cast.js";
import { LIFE_CHECK_XSD } from "./own-xsd.js";

const MARK = ".weibel-demo";

const participants = [
  { id: offices.fund, name: "Ausgleichskasse Zürich", roles: "compensation-fund" },
  { id: offices.otherFund, name: "Ausgleichskasse Basel-Stadt", roles: "compensation-fund" },
  { id: offices.ivOffice, name: "IV-Stelle Basel-Landschaft", roles: "iv-office" },
  { id: offices.otherIvOffice, name: "IV-Stelle Basel-Stadt", roles: "iv-office" },
  { id: offices.ivAbroad, name: "IV-Stelle für Versicherte im Ausland", roles: "iv-office" },
  { id: offices.suva, name: "Suva", roles: "suva" },
  { id: offices.agency, name: "Prämienverbilligung Bern", roles: "rp-agency", more: "canton: BE" },
  {
    id: offices.insurer,
    name: "Krankenkasse Alpstein",
    roles: "insurer",
    more: 'bagNumber: "01999"',
  },
];

function configText(port: number): string {
  const entries = participants.map(({ id, name, roles, more }) =>
    [
      `  - id: ${id}`,
      `    name: ${name}`,
      `    roles: [${roles}]`,
      ...(more ? [`    ${more}`] : []),
      '    contact: { name: Team Datenaustausch, phone: "0310000000", email: sedex@example.ch }',
    ].join("\n"),
  );
  return `# One installation plays every office of the demo.
dataDir: ./data
sedex: { inbox: ./sedex/inbox, outbox: ./sedex/outbox, receipts: ./sedex/receipts }
delivery: { folder: ./delivered }
http: { port: ${port} }
schemas: { folder: ./schemas }
ingest: { settle: 1s, grace: 3s }
participants:
${entries.join("\n")}
partners:
  - { id: ${offices.portal}, name: Formularportal }
  - { id: ${offices.silentInsurer}, name: Krankenkasse Stillwasser, bagNumber: "01998" }
forwarding:
  rules:
    - { name: Basel, participant: ${offices.fund}, when: { form: 2509, postcode: 4000-4059 }, forward: ${offices.otherFund} }
    - { name: Ticino, when: { form: 2509, postcode: 6500-6999 }, hold: true }
`;
}

/** Empties an earlier demo's folder, and no other. Gives the path of the new config. */
export async function prepareDemoFolder(folder: string, port: number): Promise<string> {
  const used = ((await ifExists(readdir(folder))) ?? []).length > 0;
  if (used && !existsSync(join(folder, MARK))) {
    throw new OperatorError(
      `${folder} holds files that are not a demo's. Pass --dir with another folder.`,
    );
  }
  if (await isRunningIn(join(folder, "data", "postgres"))) {
    throw new OperatorError(
      `A demo is running in ${folder}. Stop it, or pass --dir with another folder.`,
    );
  }
  await rm(folder, { recursive: true, force: true });
  await mkdir(folder, { recursive: true });
  await writeFile(join(folder, MARK), "The next demo empties this folder.\n");
  await mkdir(join(folder, "schemas"));
  await writeFile(join(folder, "schemas", "demo-9901-000101-1-0.xsd"), LIFE_CHECK_XSD);
  await writeFile(join(folder, "weibel.yaml"), configText(port));
  return join(folder, "weibel.yaml");
}
