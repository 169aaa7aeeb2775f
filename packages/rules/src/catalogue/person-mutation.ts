import { eahvIvType, openingHeader } from "../standards/eahv-iv-header.js";
import { identifiedPerson } from "../standards/insured-person.js";
import { messageSchema } from "../standards/message-schema.js";
import { type MessageType, NEW, PDF, TIFF } from "./message-type.js";
import { personMutation } from "./specifications.js";

const mutation = {
  family: "person-mutation",
  specification: personMutation,
  recipients: ["compensation-fund", "iv-office"],
  actions: [NEW],
  steps: [{ name: "mutation", businessCaseClosed: true }],
  schema: messageSchema(openingHeader(true), { insuredPerson: identifiedPerson }),
} as const;

const sections = { content: "4", package: "3.3", attachments: "3.3" };
const fundBranches = ["01.01", "01.02", "01.03", "01.11", "01.12"];

export const personMutationTypes = [
  {
    ...eahvIvType("2057", "002501"),
    ...mutation,
    names: {
      de: "Mutationsmeldung versicherte Person IVST-AK/IVST-IVST",
      fr: "Avis de mutation personne assurée OAI-CC/OAI-OAI",
      it: "Avviso di mutazione persona assicurata UFAI-CC/UFAI-UFAI",
    },
    english: "Person mutation from an IV office",
    sections: { ...sections, header: "3.1", documents: "2.6.1" },
    senders: ["iv-office"],
    documents: {
      formats: [PDF, TIFF],
      scope: "02",
      leading: ["02.08.05.11"],
      deeperLeading: true,
      required: ["02.08.05.05"],
    },
  },
  {
    ...eahvIvType("2057", "002502"),
    ...mutation,
    names: {
      de: "Mutationsmeldung versicherte Person AK-IVST/AK-AK",
      fr: "Avis de mutation personne assurée CC-OAI/CC-CC",
      it: "Avviso di mutazione persona assicurata CC-UFAI/CC-CC",
    },
    english: "Person mutation from a fund",
    sections: { ...sections, header: "3.2", documents: "2.6.2" },
    senders: ["compensation-fund"],
    documents: {
      formats: [PDF, TIFF],
      scope: "01",
      leading: fundBranches.map((branch) => `${branch}.12.01`),
      deeperLeading: true,
      optional: fundBranches.map((branch) => `${branch}.11.01`),
    },
  },
] satisfies MessageType[];

/** The predecessors, which may not be exchanged since November 2015 (§1.3). */
export const withdrawnTypes = new Map([
  ["2003-002501", "2057-002501"],
  ["2003-002502", "2057-002502"],
]);
