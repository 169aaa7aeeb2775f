import { keyOf, type MessageType, type pv, rpTypes } from "@weibel/rules";

/** The content of each premium-reduction message, about `person` in `year`. */
export function rpContent(type: MessageType, person: pv.Person, year: string) {
  const months = { beginMonth: `${year}-01`, endMonth: `${year}-12` };
  const about = { decreeId: `V-${person.vn.slice(-6)}`, person };
  const decree = { ...about, ...months, amount: "105.25", limitation: false };
  const insuranceData = { premium: "380.50", accident: false, contractStartDate: "2019-01-01" };
  const inventory = {
    inventoryDate: `${year}-01-01`,
    beginDate: `${year}-01-01`,
    endDate: `${year}-12-31`,
  };
  const period = {
    decreeId: about.decreeId,
    lastBusinessProcessIdAgency: "1",
    ...months,
    premium: "4566.00",
    amount: "1263.00",
    militarySuspension: false,
  };
  const contents: Record<keyof typeof rpTypes, unknown> = {
    decree,
    decreeConfirmation: { ...about, insuranceData },
    decreeReject: { ...about, decreeRejectReason: "5" },
    stop: { decree, stopMonth: `${year}-06` },
    stopConfirmation: about,
    stopReject: { ...about, stopRejectReason: "1" },
    mutation: {
      ...about,
      mutationDate: `${year}-07-01`,
      insuranceData,
      startDelay: false,
      mutationReason: "6",
    },
    insuranceQuery: { person, ...months },
    insuranceQueryResult: { person, insuranceData },
    decreeInventory: {
      ...inventory,
      decreeInventoryElement: [{ ...decree, lastBusinessProcessId: "1" }],
    },
    insuranceInventory: { ...inventory, insuranceQueryResult: [{ person, insuranceData }] },
    statement: {
      statementDate: `${year}-12-31`,
      statementYear: year,
      statementContributionYear: [
        { year, statementPerson: [{ person, statementPersonPeriod: [period] }] },
      ],
    },
    premiumQuery: {
      statementDate: `${year}-10-15`,
      year,
      specificSelectionBoolean: true,
      person: [person],
    },
    premiumQueryResult: {
      inventoryDate: `${year}-10-20`,
      year,
      premiumInsuredPerson: [
        { person, inventoryDatePremium: "380.50", queryDatePremium: "380.50" },
      ],
    },
  };
  const element = Object.entries(rpTypes).find(([, entry]) => keyOf(entry) === keyOf(type))?.[0];
  return Object.fromEntries(Object.entries(contents).filter(([name]) => name === element));
}

function pairs(values: Record<string, string>) {
  return { element: Object.entries(values).map(([name, value]) => ({ name, value })) };
}

export const UPLOAD_TITLE = "Ausweis";

/** The keys and values of a form with one uploaded document and one child. */
export const formContent = {
  elements: pairs({ formLanguage: "de", formVersion: "1", telephone: "0790000000" }),
  repeatedElements: {
    repeatedElement: [
      { name: "children", elements: [pairs({ childFirstName: "Mia", childBirth: "2015-04-09" })] },
      {
        name: "pdfAttachments",
        elements: [
          pairs({
            pdfAttachmentTitle: UPLOAD_TITLE,
            pdfAttachmentName: "Kopie des Ausweises",
            pdfAttachmentOrder: "2",
            pdfAttachmentIDType: "ID-1",
          }),
        ],
      },
    ],
  },
};
