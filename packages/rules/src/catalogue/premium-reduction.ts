import { isRecord, reportText } from "@weibel/codec";
import { words } from "@weibel/words";
import type { z } from "zod";
import type { RuleReport } from "../rulebook/index.js";
import { messageSchema } from "../standards/message-schema.js";
import * as common from "../standards/pv-common.js";
import * as contents from "../standards/pv-contents.js";
import {
  type Language,
  type MessageType,
  NEW,
  REQUEST,
  RESPONSE,
  type RpFacts,
} from "./message-type.js";
import { premiumReduction } from "./specifications.js";

interface Entry<Content, Facts> extends Pick<MessageType, "list" | "translated"> {
  action: string;
  section: string;
  names: Record<Language, string>;
  english: string;
  rp: Facts;
  content: Content;
  check?: (message: Record<string, unknown>, report: RuleReport) => void;
}

function entry<Content extends z.ZodRawShape, Facts extends RpFacts>(
  messageType: string,
  subMessageType: string,
  { action, section, content, check, ...rest }: Entry<Content, Facts>,
) {
  // 520x goes from the agency to the insurer, and 521x comes back (§4.5).
  const fromAgency = messageType.startsWith("520");
  return {
    translated: ["it"],
    ...rest,
    messageType,
    subMessageType,
    family: "premium-reduction",
    specification: premiumReduction,
    sections: { header: "4.4", content: section, package: "4.3.7" },
    namespace: `http://www.gdk-cds.ch/xmlns/pv-${messageType}-${subMessageType}/3`,
    xsdVerified: true,
    senders: [fromAgency ? "rp-agency" : "insurer"],
    recipients: [fromAgency ? "insurer" : "rp-agency"],
    actions: [action],
    referenceRequired: true,
    schema: messageSchema(common.header, content, check),
  } satisfies MessageType;
}

/** 0 marks what was decreed before the exchange began. */
function checkNotZero({ header, content }: Record<string, unknown>, report: RuleReport): void {
  if (isRecord(header) && header.businessProcessId === "0") {
    reportText(report, "rp.number-zero", words.value.messageZero, "header.businessProcessId");
  }
  if (isRecord(content) && isRecord(content.decree) && content.decree.decreeId === "0") {
    reportText(report, "rp.number-zero", words.value.decreeZero, "content.decree.decreeId");
  }
}

function checkNewDecree(message: Record<string, unknown>, report: RuleReport): void {
  checkNotZero(message, report);
  const { content } = message;
  if (isRecord(content) && isRecord(content.decree) && common.isOpenEnd(content.decree.endMonth)) {
    reportText(report, "rp.open-end", words.value.openEnd, "content.decree.endMonth");
  }
}

const numberedRequest = { sequence: "agency", processed: true, daysToAnswer: 14 } as const;
/** An answer has its request's number. */
const answerTo = (answers: string) => ({ sequence: "agency", processed: true, answers }) as const;

/** The messages, by the name of their content element. */
export const rpTypes = {
  decree: entry("5201", "000101", {
    action: REQUEST,
    section: "4.6.14",
    rp: numberedRequest,
    english: "New decree",
    names: { de: "Neue Verfügung", fr: "Nouvelle décision", it: "Nuova decisione" },
    content: { decree: common.decree },
    check: checkNewDecree,
  }),
  decreeConfirmation: entry("5211", "000102", {
    action: RESPONSE,
    section: "4.6.8",
    rp: answerTo("decree"),
    english: "Decree confirmed",
    names: {
      de: "Bestätigung Verfügung",
      fr: "Confirmation d'une décision",
      it: "Conferma della decisione",
    },
    content: { decreeConfirmation: contents.decreeConfirmation },
  }),
  decreeReject: entry("5211", "000103", {
    action: RESPONSE,
    section: "4.6.12",
    rp: answerTo("decree"),
    english: "Decree rejected",
    names: {
      de: "Rückweisung Verfügung",
      fr: "Rejet d'une décision",
      it: "Rifiuto della decisione",
    },
    content: { decreeReject: contents.decreeReject },
  }),
  stop: entry("5201", "000201", {
    action: REQUEST,
    section: "4.6.29",
    rp: numberedRequest,
    english: "Stop",
    names: { de: "Stopp", fr: "Interruption", it: "Interruzione" },
    content: { stop: contents.stop },
    check: checkNotZero,
  }),
  stopConfirmation: entry("5211", "000202", {
    action: RESPONSE,
    section: "4.6.30",
    rp: answerTo("stop"),
    english: "Stop confirmed",
    names: {
      de: "Bestätigung Stopp",
      fr: "Confirmation d'une interruption",
      it: "Conferma dell'interruzione",
    },
    content: { stopConfirmation: contents.stopConfirmation },
  }),
  stopReject: entry("5211", "000203", {
    action: RESPONSE,
    section: "4.6.31",
    rp: answerTo("stop"),
    english: "Stop rejected",
    names: {
      de: "Rückweisung Stopp",
      fr: "Rejet d'une interruption",
      it: "Rifiuto dell'interruzione",
    },
    content: { stopReject: contents.stopReject },
  }),
  mutation: entry("5211", "000301", {
    action: REQUEST,
    section: "4.6.20",
    rp: { sequence: "insurer", processed: true },
    english: "Change of insurance",
    names: {
      de: "Mutation Versicherungsverhältnis",
      fr: "Mutation du rapport d'assurance",
      it: "Mutazione del rapporto assicurativo",
    },
    content: { mutation: contents.mutation },
    check: checkNotZero,
  }),
  insuranceQuery: entry("5202", "000401", {
    action: REQUEST,
    section: "4.6.17",
    rp: { processed: true, daysToAnswer: 7, answerOptional: true },
    english: "Insurance query",
    names: {
      de: "Anfrage Versicherungsverhältnis",
      fr: "Demande du rapport d'assurance",
      it: "Richiesta del rapporto assicurativo",
    },
    content: { insuranceQuery: contents.insuranceQuery },
  }),
  insuranceQueryResult: entry("5212", "000402", {
    action: RESPONSE,
    section: "4.6.18",
    rp: { processed: true, answers: "insuranceQuery" },
    english: "Answer to an insurance query",
    names: {
      de: "Antwort Versicherungsverhältnis",
      fr: "Réponse du rapport d'assurance",
      it: "Risposta sul rapporto assicurativo",
    },
    content: { insuranceQueryResult: common.insuranceQueryResult },
  }),
  decreeInventory: entry("5203", "000501", {
    action: NEW,
    section: "4.6.10",
    // It asks nothing of a run, and would wait in line for ever where answers are manual.
    rp: { reconciled: true },
    english: "Inventory of decrees",
    names: { de: "Verfügungsbestand", fr: "Etat des décisions", it: "Stato delle decisioni" },
    content: { decreeInventory: contents.decreeInventory },
    list: {
      parent: "decreeInventory",
      element: "decreeInventoryElement",
      schema: contents.decreeInventoryElement,
      required: true,
    },
  }),
  insuranceInventory: entry("5213", "000601", {
    action: NEW,
    section: "4.6.16",
    rp: { processed: true, reconciled: true },
    english: "Inventory of the insured",
    names: {
      de: "Versichertenbestand",
      fr: "Effectif des assuré-e-s",
      it: "Effettivo degli assicurati",
    },
    content: { insuranceInventory: contents.insuranceInventory },
    list: {
      parent: "insuranceInventory",
      element: "insuranceQueryResult",
      schema: common.insuranceQueryResult,
    },
  }),
  statement: entry("5214", "000701", {
    action: NEW,
    section: "4.6.25",
    rp: { processed: true, reconciled: true },
    english: "Annual statement",
    names: { de: "Jahresrechnung", fr: "Décompte annuel", it: "Conteggio annuale" },
    content: { statement: contents.statement },
    list: {
      parent: "statementContributionYear",
      element: "statementPerson",
      schema: contents.statementRecord,
      inherits: "year",
    },
  }),
  // These two are younger than the concept that we have. Its chapter on contents is cited in general.
  premiumQuery: entry("5205", "000801", {
    action: REQUEST,
    section: "4.6",
    rp: { processed: true, daysToAnswer: 7 },
    english: "Premium query",
    names: {
      de: "Anfrage Tarifprämie",
      fr: "Demande de la prime tarifaire",
      it: "Richiesta del premio tariffale",
    },
    translated: ["fr", "it"],
    content: { premiumQuery: contents.premiumQuery },
    list: { parent: "premiumQuery", element: "person", schema: common.person },
  }),
  premiumQueryResult: entry("5215", "000802", {
    action: RESPONSE,
    section: "4.6",
    rp: { processed: true, answers: "premiumQuery" },
    english: "Answer to a premium query",
    names: {
      de: "Antwort Tarifprämie",
      fr: "Réponse sur la prime tarifaire",
      it: "Risposta sul premio tariffale",
    },
    translated: ["fr", "it"],
    content: { premiumQueryResult: contents.premiumQueryResult },
    list: {
      parent: "premiumQueryResult",
      element: "premiumInsuredPerson",
      schema: contents.premiumInsuredPerson,
    },
  }),
};

/** Processes 1 to 3, whose `businessProcessId` is a sequence number (§3.2.13). */
export function isSequenced(type: MessageType): boolean {
  return type.rp?.sequence !== undefined;
}
