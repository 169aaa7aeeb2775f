import { bind, readXml, SchemaFolder, sequence, simple, UnreadableError, xs } from "@weibel/codec";
import { translate } from "@weibel/words";
import { expect, test } from "vitest";
import { z } from "zod";
import { xsdFolder } from "../../../test/support/own-xsds.js";
import { parseDraft, xsdFaults } from "../src/index.js";
import { expectTranslated } from "./support/translated.js";

const namespace = "urn:test";
const xsdOf = (body) =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" targetNamespace="${namespace}" elementFormDefault="qualified">${body}</xs:schema>`;
const XSD = xsdOf(`<xs:element name="r"><xs:complexType><xs:sequence>
  <xs:element name="a" type="xs:int" minOccurs="0"/>
  <xs:element name="b"><xs:simpleType><xs:restriction base="xs:token"><xs:maxLength value="2"/></xs:restriction></xs:simpleType></xs:element>
</xs:sequence><xs:attribute name="id" use="required"/></xs:complexType></xs:element>`);

async function faultsOf(xsd, rest) {
  const schemas = await SchemaFolder.open(await xsdFolder({ "t.xsd": xsd }));
  return xsdFaults(schemas, { namespace }, Buffer.from(`<r xmlns="${namespace}" ${rest}</r>`));
}

// biome-ignore format: a table
test.each([
  ['id="1"><c/>', "This element is not expected. Expected is one of ( a, b ).", "Dieses Element ist hier nicht vorgesehen. In Frage kommt: a, b."],
  ['id="1"><b/><c/>', "This element is not expected.", "Dieses Element ist hier nicht vorgesehen."],
  ['id="1"><a>1</a>', "Missing child element(s). Expected is ( b ).", "Ein Unterelement fehlt. In Frage kommt: b."],
  ["><b/>", "The attribute 'id' is required but missing.", "Das vorgeschriebene Attribut id fehlt."],
  ['id="1" x="1"><b/>', "The attribute 'x' is not allowed.", "Das Attribut x ist nicht zulässig."],
  ['id="1"><a>secret</a><b/>', "the value does not fit the element's type.", "Der Wert passt nicht zum Typ des Elements."],
  ['id="1"><b>secret</b>', "the value breaks the maxLength facet, which is 2.", "Der Wert verletzt die Vorgabe «Höchstlänge». Sie lautet 2."],
])("what libxml2 says of %s is put into German, and no value is kept", async (rest, english, german) => {
  const faults = await faultsOf(XSD, rest);
  expect(faults.map(({ message, text }) => [message, translate("de", text)])).toEqual([
    [`The XSD refuses line 1: ${english}`, `Das XSD lässt Zeile 1 nicht zu: ${german}`],
  ]);
  expect(JSON.stringify(faults)).not.toContain("secret");
});

test.each([
  '<xs:element name="r" type="xs:nothing"/>',
  '<xs:include schemaLocation="gone.xsd"/>',
  '<xs:redefine schemaLocation="t.xsd"/>',
  "<xs:element>",
])("why an XSD with %s is broken is translated", async (body) => {
  const faults = await faultsOf(xsdOf(body), ">");
  expect(faults.map(({ rule }) => rule)).toEqual(["xsd.broken"]);
  faults.forEach(expectTranslated);
});

test("the faults of message JSON are translated, also where zod words them", () => {
  const header = { attachment: [{ file: "x" }, { file: { pathFileName: true } }] };
  const { faults } = parseDraft({ header, content: [2 ** 60], replyTo: true, other: 1 });
  expect(faults).toHaveLength(6);
  faults.forEach(expectTranslated);
});

test("users of the library may still word their own schemas in plain strings", () => {
  const schema = sequence(
    { prefix: "", uri: namespace },
    {
      a: xs.pattern(/^\d$/, "one digit"),
      b: z.string().max(1, "Too long."),
      c: simple(z.string(), { read: (text, report) => report("own.rule", "Look again.") ?? text }),
    },
  );
  const { faults } = bind(schema, readXml(Buffer.from("<r><a>x</a><b>xx</b><c>x</c></r>")).root);
  expect(faults.map(({ message }) => message)).toEqual([
    "Write one digit.",
    "Too long.",
    "Look again.",
  ]);
  expect(new UnreadableError("xml.root", "No.").fault).toEqual({
    rule: "xml.root",
    path: "",
    message: "No.",
  });
});
