import { modelOf } from "@weibel/codec";
import fc from "fast-check";
import { awkwardString, awkwardToken } from "../../../codec/test/support/awkward-text.js";
import { keyOf } from "../../src/index.js";
import { edited } from "./messages.js";

const oneOf = fc.constantFrom;
const named = (names, values) => names.split(" ").map((name) => [name, values]);
const bagNumber = oneOf("00008", "09999");

/** Valid values by element name, with the lengths of the XSDs. The others keep the sample's value. */
// biome-ignore format: a table
const values = new Map([
  ...named("officialName firstName subject title department other productName", awkwardToken(100)),
  ...named("addressLine1 addressLine2 street", awkwardToken(60)),
  ...named("ourBusinessReferenceId yourBusinessReferenceId countryNameShort", awkwardToken(50)),
  ...named("town locality premiumZoneForeign premiumRegionForeign", awkwardToken(40)),
  ...named("messageId personId", awkwardToken(36)),
  ...named("manufacturer product", awkwardToken(30)),
  ...named("postOfficeBoxText personIdCategory", awkwardToken(15)),
  ...named("houseNumber dwellingNumber productVersion", awkwardToken(10)),
  ...named("comment name", awkwardToken(100)),
  ...named("value", awkwardString),
  ...named("testDeliveryFlag limitation accident startDelay militarySuspension", fc.boolean()),
  ...named("pensionRecipient dailyAllowance", fc.boolean()),
  ...named("documentDate yearMonthDay contractEndDate mutationDate", oneOf("2000-02-29", "1999-12-31")),
  ...named("messageDate", oneOf("2026-01-01T00:00:00", "2024-02-29T23:59:59.5Z")),
  ...named("amount", oneOf("0.05", "105.20", "90071992547409.95")),
  ...named("premium franchise", oneOf("0.00", "280.51", "-1.00")),
  ...named("lastBusinessProcessId lastBusinessProcessIdAgency lastBusinessProcessIdInsurance", oneOf("0", "999999999999999999")),
  ...named("decreeId", oneOf("007", "1e3", "a_b-c.D")),
  ...named("endMonth", oneOf("9998-12", "2999-01")),
  ...named("stopMonth", oneOf("9999-12", "2999-01")),
  ...named("newInsurance otherInsurance", bagNumber),
  ...named("countryId premiumCountry", oneOf("8100", "8207")),
  ...named("sex premiumAge premiumRegionCH nationalityStatus", oneOf("1", "2")),
  ...named("premiumGroup bonus", oneOf("1", "9")),
  ...named("premiumZoneCH countryIdISO2", oneOf("BE", "GR")),
  ...named("agency", oneOf("JU", "GEKVG")),
  ...named("organisationName settlementNumber", awkwardToken(30)),
  ...named("uidOrganisationIdCategorie", oneOf("CHE", "ADM")),
  ...named("uidOrganisationId", oneOf("109322551", "42")),
  ...named("legalForm", oneOf("01", "0106")),
  ...named("swissZipCode", oneOf("3011")),
  ...named("vn", oneOf("7569000000012")),
  ...named("oldVn", oneOf("12345678000")),
  ...named("postOfficeBoxNumber swissZipCodeId swissZipCodeAddOn", oneOf("1", "42")),
]);

/** Fewer documents, or none of these, would break a rule between elements. */
const kept =
  /^(attachment|file|referenceMessageId|mutationReason|swissZipCode|stopMonth|vn|value)$/;

function itemOf({ name, model, schema }, example, full) {
  if (model.kind === "sequence") return sequenceOf(model, example ?? {}, full);
  // A form's id has the envelope's narrow alphabet.
  if (name === "messageId" && !schema.safeParse("&").success) return fc.uuid();
  return values.get(name) ?? fc.constant(example);
}

function memberOf(field, example, full) {
  const examples = example?.length > 0 ? example : [undefined];
  const items = () => fc.tuple(...examples.map((item) => itemOf(field, item, full)));
  if (kept.test(field.name)) return field.repeats ? items() : itemOf(field, example, full);
  const member = field.repeats
    ? fc.array(itemOf(field, examples[0], full), { minLength: 1, maxLength: 3 })
    : itemOf(field, example, full);
  const needed = full || !field.optional || field.name === "decreeInventoryElement";
  return needed ? member : fc.option(member, { nil: undefined, freq: 4 });
}

function sequenceOf(model, example, full) {
  const members = [...model.fields.values()]
    .filter((field) => !field.unused)
    .map((field) => [field.name, memberOf(field, example[field.name], full)]);
  return fc.record(Object.fromEntries(members));
}

/** Leaves out the zone and the region that do not go with the premium's country. */
function withFittingZones(name, value) {
  const other = this.premiumCountry === "8100" ? "Foreign" : "CH";
  const isOther = name === `premiumZone${other}` || name === `premiumRegion${other}`;
  return this.premiumCountry && isOther ? undefined : value;
}

/** Without it, all zones may stand together. */
const withoutPremiumCountry = (name, value) => (name === "premiumCountry" ? undefined : value);

/** Messages of the type that may be sent, with awkward text. `full` ones have every element that can go together. */
export function messagesOf(type, { full = false } = {}) {
  const example = edited(keyOf(type));
  return sequenceOf(modelOf(type.schema), example, full).map((message) =>
    JSON.parse(JSON.stringify(message, full ? withoutPremiumCountry : withFittingZones)),
  );
}
