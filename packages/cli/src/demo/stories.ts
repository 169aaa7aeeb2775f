import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { findByMessageId, historyOf } from "@weibel/ledger";
import { filesIn, listCases, send } from "@weibel/operations";
import { importInsured, issueDecrees, listDeadlines, requestRun, timelineOf } from "@weibel/rp";
import { findType, zurichDay } from "@weibel/rules";
import { inventedInsuredPerson, inventedPerson, offices } from "./cast.js";
import { LIFE_CHECK } from "./own-xsd.js";
import { samplePdf } from "./sample-pdf.js";
import { dropPair, pairOf, sampleOf } from "./samples.js";
import type { Stage } from "./stage.js";

export interface Story {
  what: string;
  /** As the ledger has it afterwards. */
  outcome: string;
}

/** Plays whole processes between the offices. It ends with the clock at today. */
export async function tellStories(stage: Stage): Promise<Story[]> {
  const decrees = await exchangeDecrees(stage);
  const others = await Promise.all([
    handOverDossier(stage),
    leaveRequestOpen(stage),
    confirmLife(stage),
    misaddressForm(stage, 203, "Form from Basel, sent to Zürich"),
    misaddressForm(stage, 202, "Form from Ticino, sent to Zürich"),
  ]);
  stage.clock.daysAgo = 0;
  return [...others, ...decrees];
}

async function askForDossier({ gateway, desk, settle }: Stage, number: number): Promise<string> {
  const header = { messageType: "2021", subMessageType: "000101", recipientId: offices.otherFund };
  const json = { header, content: { insuredPerson: inventedInsuredPerson(number) } };
  const { messageId } = await send(gateway, { json, files: filesIn(desk), as: offices.fund });
  await settle();
  return messageId;
}

async function handOverDossier(stage: Stage): Promise<Story> {
  const { gateway, desk, settle } = stage;
  const files = filesIn(desk);
  const messageId = await askForDossier(stage, 200);
  await writeFile(join(desk, "Begleitbrief.pdf"), samplePdf("Begleitbrief"));
  const attachment = [
    { documentType: "01.01.01.02", file: [{ pathFileName: "Begleitbrief.pdf" }] },
  ];
  const transfer = { header: { attachment }, content: { pensionRecipient: true } };
  await send(gateway, { json: transfer, files, as: offices.otherFund, replyTo: messageId });
  await settle();
  return {
    what: "Dossier asked for and handed over",
    outcome: await caseOutcome(gateway, messageId),
  };
}

async function leaveRequestOpen(stage: Stage): Promise<Story> {
  const outcome = await caseOutcome(stage.gateway, await askForDossier(stage, 208));
  return { what: "Request that waits for an answer", outcome };
}

async function confirmLife({ gateway, desk, settle }: Stage): Promise<Story> {
  const files = filesIn(desk);
  const { officialName, firstName, vn } = inventedInsuredPerson(207);
  const header = { ...LIFE_CHECK, recipientId: offices.ivAbroad };
  const request = { header, content: { insuredPerson: { officialName, firstName, vn } } };
  const { messageId } = await send(gateway, { json: request, files, as: offices.fund });
  await settle();
  const answer = { content: { aliveOn: zurichDay(gateway.clock.now()) } };
  await send(gateway, { json: answer, files, as: offices.ivAbroad, replyTo: messageId });
  await settle();
  return {
    what: "Type 9901, known only from its XSD",
    outcome: await caseOutcome(gateway, messageId),
  };
}

async function caseOutcome(gateway: Stage["gateway"], businessProcessId: string): Promise<string> {
  const [found] = await listCases(gateway, { as: offices.fund, barcode: businessProcessId });
  return `case ${found?.state}: ${found?.messages.map(({ step }) => step).join(", ")}`;
}

async function misaddressForm(
  { gateway, settle }: Stage,
  number: number,
  what: string,
): Promise<Story> {
  const { db } = gateway.ledger;
  const type = findType("2509", "007500");
  if (!type) throw new RangeError("The catalogue has no form 318.750.");
  const form = sampleOf(type, { number });
  await dropPair(gateway.config.sedex.inbox, await pairOf([form]));
  await settle();
  const [message] = await findByMessageId(db, String(form.header.messageId), [offices.fund]);
  const history = await historyOf(db, { messageRows: [message?.id ?? "0"] });
  const { type: event = "", detail } = history.at(-1) ?? {};
  const target = detail?.to ? ` to ${detail.to}` : "";
  return { what, outcome: event.replace("form.", "") + target };
}

async function exchangeDecrees({ gateway, clock, desk, settle }: Stage): Promise<Story[]> {
  const year = Number(zurichDay(clock.now()).slice(0, 4));
  async function table(name: string, rows: object[]) {
    await writeFile(join(desk, name), rows.map((row) => `${JSON.stringify(row)}\n`).join(""));
    return { file: join(desk, name) };
  }
  const [stays, leaves, waits] = [204, 205, 206].map(inventedPerson);
  const contract = {
    premium: "412.30",
    accident: true,
    contractStartDate: "2019-01-01",
    canton: "BE",
  };
  const left = { contractEndDate: `${year - 1}-12-31`, newInsurance: "01998" };
  const register = [
    { person: stays, ...contract },
    { person: leaves, ...contract, ...left },
  ];
  await importInsured(gateway, await table("insured.jsonl", register));
  const terms = {
    beginMonth: `${year}-01`,
    endMonth: `${year}-12`,
    amount: "105.25",
    limitation: true,
  };
  const decrees = [
    { decreeId: "V-1", person: stays, recipientId: offices.insurer, ...terms },
    { decreeId: "V-2", person: leaves, recipientId: offices.insurer, ...terms },
    { decreeId: "V-3", person: waits, recipientId: offices.silentInsurer, ...terms },
  ];
  await issueDecrees(gateway, await table("decrees.jsonl", decrees));
  for (const as of [offices.agency, offices.insurer, offices.agency]) {
    await requestRun(gateway, { as });
    await settle();
  }
  clock.daysAgo = 3;

  const overdue = await listDeadlines(gateway, { overdue: true });
  return Promise.all(
    decrees.map(async ({ decreeId, person, recipientId }) => {
      const [step] = (await timelineOf(gateway, { as: offices.agency, vn: person?.vn ?? "" }))
        .history;
      const late = overdue.find(({ messageId }) => messageId === step?.messageId);
      const answer = [step?.outcome, step?.explanation].filter(Boolean).join(": ");
      return {
        what: `Decree ${decreeId} to ${recipientId}`,
        outcome: late ? `answer overdue since ${late.dueDate}` : answer,
      };
    }),
  );
}
