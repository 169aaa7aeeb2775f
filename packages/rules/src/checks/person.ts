import { fieldsOf, modelAt } from "@weibel/codec";
import { words } from "@weibel/words";
import { fault } from "../rulebook/index.js";
import { contentModelOf } from "../xsd/layout.js";
import type { Check } from "./check.js";

/** For the types whose person may lack any one element. Elsewhere the schema asks for name and number. */
export const checkPerson: Check = function* ({ person }, type) {
  if (type.family === "other" || person?.vn || person?.officialName) return;
  if (!fieldsOf(modelAt(contentModelOf(type), "insuredPerson")).get("vn")?.optional) return;
  yield fault("person.nobody", "content.insuredPerson", words.party.nobody);
};
