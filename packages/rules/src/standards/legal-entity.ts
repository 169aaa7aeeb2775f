import { type Namespace, sequence, xs } from "@weibel/codec";
import { words } from "@weibel/words";
import { vn } from "./ahv-number.js";
import { ownNamespace } from "./ech-0058.js";
import { address } from "./insured-person.js";

const ech0097: Namespace = { prefix: "eCH-0097", uri: "http://www.ech.ch/xmlns/eCH-0097/1" };

// biome-ignore format: a table
const LEGAL_FORMS = [
  "01", "0101", "0102", "0103", "0104", "0105", "0106", "0107", "0108", "0109", "0110",
  "0114", "0115", "0116", "0117", "0118", "0119",
  "02", "0220", "0221", "0222", "0223", "0224", "0225", "0230", "0231", "0232", "0233", "0234",
  "03", "0311", "0312", "0313", "0327", "0328", "0329",
] as const;

const uid = sequence(ech0097, {
  uidOrganisationIdCategorie: xs.enumeration(["CHE", "ADM"]).optional(),
  uidOrganisationId: xs.integer(/^[1-9]\d{0,8}$/, words.expected.digits({ most: 9 })).optional(),
});

/** A business, as the eForms that register one have it. */
export const legalEntity = sequence(ownNamespace, {
  organisationName: xs.token(255),
  address,
  uid: uid.optional(),
  vn: vn.optional(),
  legalForm: xs.enumeration(LEGAL_FORMS).optional(),
  settlementNumber: xs.token(30).optional(),
});
