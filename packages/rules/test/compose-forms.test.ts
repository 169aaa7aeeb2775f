import { SchemaFolder } from "@weibel/codec";
import { expect, test } from "vitest";
import { messageXsd, OWN_XSDS, xsdFolder } from "../../../test/support/own-xsds.js";
import { readTyped } from "../src/composing/formats.js";
import {
  catalogue,
  composeFormOf,
  DocumentTypes,
  entriesOf,
  FormReading,
  findAnyType,
  idMeantBy,
} from "../src/index.js";

test.each([
  ["date", " 1.3.2024 ", "2024-03-01"],
  ["date", "2024-03-01", "2024-03-01"],
  ["date", "1.3.24", "1.3.24"],
  ["month", "3.2024", "2024-03"],
  ["dateTime", "1.3.2024 8:05", "2024-03-01T08:05:00"],
  ["dateTime", "2024-03-01T08:05:09Z", "2024-03-01T08:05:09Z"],
  ["partialDate", "1961", { year: "1961" }],
  ["partialDate", "03.1961", { yearMonth: "1961-03" }],
  ["partialDate", "14.03.1961", { yearMonthDay: "1961-03-14" }],
  ["number", "12’345,50", "12345.50"],
  ["number", "1,234", "1,234"],
  ["number", "756.9000.0000.12", "7569000000012"],
  ["text", "007", "007"],
  ["boolean", "false", false],
])("as a %s, %j is read as %j", (format, typed, value) => {
  expect(readTyped(format, typed)).toEqual(value);
});

test("a name means one entry, or none", () => {
  const entries = [
    { id: "1", name: "SVA Zürich" },
    { id: "2", name: "SVA Zürich, IV-Stelle" },
    { id: "3", name: "Caisse de Genève (OCAS)" },
  ];
  const meant = (text) => idMeantBy(text, entries, /^\d$/);
  const typed = ["sva zurich", "iv zür", "Caisse de Genève (OCAS)", "Old name (2)", "9", "sva", ""];
  expect(typed.map(meant)).toEqual(["1", "2", "3", "2", "9", undefined, undefined]);
});

test("an office is found however its umlauts are written, and the closest name counts", () => {
  const names = ["Zürich", "Zürich Land", "Graubuenden", "Bauer", "Baur"];
  const entries = names.map((name) => ({ id: name, name }));
  const meant = (text) => idMeantBy(text, entries, /^\d$/);
  for (const text of ["Zuerich", "Zurich", "ZÜRICH"]) expect(meant(text)).toBe("Zürich");
  for (const text of ["Graubünden", "graubund"]) expect(meant(text)).toBe("Graubuenden");
  expect(["land zuer", "Bauer", "Baur"].map(meant)).toEqual(["Zürich Land", "Bauer", "Baur"]);
});

test("every document type that the catalogue lists is offered, with a name in each language", () => {
  const named = new DocumentTypes();
  for (const { documents: table } of catalogue.filter(({ documents }) => documents?.scope)) {
    const { leading = [], required = [], optional = [] } = table;
    const offered = named.offeredFor(table);
    expect(offered.leading).toEqual(expect.arrayContaining([...leading]));
    expect(Object.values(offered).flat()).toEqual(
      expect.arrayContaining([...required, ...optional]),
    );
  }
  expect(["de", "fr"].map((language) => named.nameOf("01.04.01.02", language))).toEqual([
    "AHV-Renten: Abtretungs-/Übermittlungsschreiben",
    "Rentes AVS: Lettre de cession/transmission",
  ]);
});

test("a type that holds itself gets a compose form that ends", async () => {
  const content = '<xs:element name="node" type="t:node"/>';
  const node = `<xs:complexType name="node"><xs:sequence>
    <xs:element name="name" type="xs:token"/><xs:element name="inner" type="t:node" minOccurs="0"/>
  </xs:sequence></xs:complexType></xs:schema>`;
  const xsd = messageXsd({ content }).replace("</xs:schema>", node);
  const files = { "own.xsd": xsd, "parts.xsd": OWN_XSDS["9953/parts.xsd"] };
  const schemas = await SchemaFolder.open(await xsdFolder(files));
  const type = findAnyType(schemas, { messageType: "9953", subMessageType: "000101" });
  const deep = Array.from({ length: 12 }).reduce((inner) => ({ name: "a", inner }), { name: "z" });
  const form = composeFormOf(type, {}, new Map(entriesOf({ node: deep }, "content")));
  expect(new FormReading(form, undefined).json.content).toEqual({ node: deep });
});

test("an element without a value is ticked, and one that is required may be empty by its XSD", async () => {
  const limited = (name, facets) => `<xs:element name="${name}"><xs:simpleType>
    <xs:restriction base="xs:string">${facets}</xs:restriction></xs:simpleType></xs:element>`;
  const content = `${limited("unit", '<xs:enumeration value=""/><xs:enumeration value="DAY"/>')}
    <xs:choice>${limited("student", '<xs:maxLength value="0"/>')}
      <xs:element name="other"><xs:complexType><xs:sequence>
        <xs:element name="employer" type="xs:token" minOccurs="0"/>
      </xs:sequence></xs:complexType></xs:element>
    </xs:choice>`;
  const files = { "own.xsd": messageXsd({ content }), "parts.xsd": OWN_XSDS["9953/parts.xsd"] };
  const schemas = await SchemaFolder.open(await xsdFolder(files));
  const type = findAnyType(schemas, { messageType: "9953", subMessageType: "000101" });
  const read = (...ticked) => {
    const entries = new Map(ticked.map((path) => [path, "on"]));
    return new FormReading(composeFormOf(type, {}, entries), undefined).json.content;
  };
  expect([read(), read("content.student"), read("content.other.#present")]).toEqual([
    { unit: "" },
    { unit: "", student: "" },
    { unit: "", other: {} },
  ]);
});
