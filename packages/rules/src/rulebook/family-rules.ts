import { cite, eForms, premiumReduction } from "../catalogue/specifications.js";
import { advisory, fatal, mendable, strict } from "./rule.js";

const form = (section: string) => ({ document: cite(eForms, section) });
const rp = (section: string) => ({ document: cite(premiumReduction, section) });

export const formRules = {
  "form.forwarding": strict(form("3.9"), "The portal's id and date come with action 10 alone"),
  "form.person": advisory(form("3.3.1"), "The person has birth date, sex and a full address"),
  "form.repeated-key": advisory(form("3.3.2"), "A key occurs once in its group"),
  "form.common-keys": advisory(form("3.8"), "`formLanguage` and `formVersion` are given"),
  "form.paper-attachments": advisory(form("3.6"), "The paper list agrees with the header's flag"),
  "form.pdf-attachments": advisory(form("3.7"), "The PDF list agrees with the header's documents"),
  "form.attachment-keys": advisory(form("3.6"), "An entry of either list has its four keys"),
};

export const premiumReductionRules = {
  "rp.bom": strict(rp("4.3.11"), "The XML has no byte-order mark"),
  "rp.zone-offset": strict(rp("4.3.12"), "Dates and times have no zone offset"),
  "rp.period": fatal(rp("3.2.1"), "A period does not end before it begins"),
  "rp.amount": fatal(rp("4.6.14"), "A monthly amount is above zero, in steps of 5 centimes"),
  "rp.amount-spelling": mendable(rp("4.6.14"), "A monthly amount has two decimals"),
  "rp.zip-code": strict(rp("4.6.2"), "The postcode is Swiss exactly when the country is 8100"),
  "rp.bag-number": strict(rp("3.2.17"), "An insurer's number is not fictitious, as 00000 or 99999"),
  "rp.premium-zone": strict(rp("4.6.15"), "A premium's zone and region fit its country"),
  "rp.open-end": strict(rp("3.2.3"), "A new decree does not end in the year 9999"),
  "rp.reason-withdrawn": strict("content", "The reason is one that is still in use"),
  "rp.reason-detail": strict("content", "A reason comes with the detail that it needs"),
  "rp.number-zero": strict(rp("3.2.16"), "A new decree has an id and a number other than 0"),
};
