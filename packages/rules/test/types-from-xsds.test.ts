import { SchemaFolder } from "@weibel/codec";
import { expect, test } from "vitest";
import {
  NAMESPACE,
  OWN_XSDS,
  ownXml,
  PLAIN_CONTENT,
  personXml,
  schemaOf,
  xsdFolder,
} from "../../../test/support/own-xsds.js";
import { inventedPerson } from "../../../test/support/samples.js";
import { writeMessage } from "../src/index.js";
import { linesOf, readEntries } from "./support/messages.js";

async function read(xml, { files = OWN_XSDS, ...options } = {}) {
  const schemas = await SchemaFolder.open(await xsdFolder(files));
  const result = await readEntries([{ path: "message_1.xml", content: xml }], {
    schemas,
    ...options,
  });
  return { ...result, schemas, type: result.checked[0].type };
}

const personOf = (number) => {
  const { vn, officialName } = inventedPerson(number);
  return { officialName, vn };
};

const FULL = `<insuredPerson>${personXml(1)}</insuredPerson><child>${personXml(2)}</child>
  <moved>1</moved><amount currency="CHF">0012.50</amount><period><from>2026-01</from></period>
  <payment xsi:type="foreignPayment"><iban>DE02</iban><bic>ABCDDEFF</bic></payment>
  <clerk xmlns="">A &amp; B</clerk><reviewedOn xsi:nil="true"/><language/><scheme/>
  <extension><v:desk xmlns:v="urn:vendor" floor="3">7</v:desk></extension>`;

test("each construct of an XSD is read, and written back valid", async () => {
  const { message, type, schemas } = await read(ownXml({}, FULL));
  expect(message.findings).toEqual([]);
  expect(message.xsd).toEqual({ namespace: NAMESPACE, root: "message", minorVersion: "0" });
  expect(message.content).toEqual({
    insuredPerson: personOf(1),
    child: [personOf(2)],
    moved: true,
    amount: { "@currency": "CHF", "#text": "0012.50" },
    period: { from: "2026-01" },
    payment: { "@xsi:type": `{${NAMESPACE}}foreignPayment`, iban: "DE02", bic: "ABCDDEFF" },
    clerk: "A & B",
    reviewedOn: null,
    language: "de",
    scheme: "AHV",
    extension: { "@xmlns": "urn:vendor", desk: { "@floor": "3", "#text": "7" } },
  });
  const written = writeMessage(type, JSON.parse(JSON.stringify(message)));
  expect(schemas.validate(NAMESPACE, Buffer.from(written), "0")).toEqual([]);
  expect((await read(written)).message).toEqual(message);
});

test("what the XSD forbids is a warning that quotes no value, and the value is kept", async () => {
  const content = `${PLAIN_CONTENT.replace("2026-02-28", "2026-02-30")}<secret>Zaugg</secret>`;
  const { message } = await read(ownXml({}, content));
  expect(message.content).toMatchObject({ died: "2026-02-30", secret: "Zaugg" });
  expect(linesOf(message)).toEqual(
    expect.arrayContaining([
      "warning xsd.invalid content.died",
      "warning xsd.invalid content.secret",
    ]),
  );
  expect(linesOf(message).filter((line) => line.startsWith("error"))).toEqual([]);
  expect(JSON.stringify(message.findings)).not.toMatch(/Zaugg|02-30/);
});

test.each([
  [0, ["warning xsd.invalid content.remark"]],
  [1, []],
  [7, []],
])("minor version %i is checked by its own XSD, or else by the newest", async (minor, lines) => {
  const { message } = await read(ownXml({}, `${PLAIN_CONTENT}<remark>x</remark>`, { minor }));
  expect(linesOf(message).filter((line) => line.includes("xsd."))).toEqual(lines);
});

test("the children of a root without header and content are the content", async () => {
  const xsd = schemaOf(
    "urn:register",
    `<xs:element name="delivery"><xs:complexType><xs:sequence>
      <xs:element name="entry" type="xs:token" maxOccurs="unbounded"/>
    </xs:sequence><xs:attribute name="year" type="xs:gYear"/></xs:complexType></xs:element>`,
  );
  const addressing = {
    senderId: "1-351-1",
    recipientId: "6-001000-1",
    messageId: "E-1",
    messageType: "99",
  };
  const xml = '<delivery xmlns="urn:register" year="2026"><entry>a</entry></delivery>';
  const { message } = await read(xml, { files: { "register.xsd": xsd }, addressing });
  expect(message).toMatchObject({ header: addressing, findings: [] });
  expect(message.content).toEqual({ "@year": "2026", entry: ["a"] });
});

test("a broken XSD disables its own type alone", async () => {
  const namespace = "http://example.ch/xmlns/test-9954-000101/1";
  const { message, schemas } = await read(
    ownXml({ messageType: "9954" }, PLAIN_CONTENT, { namespace }),
  );
  expect(message.unchecked).toBe(true);
  expect(linesOf(message)).toContainEqual(expect.stringMatching(/^warning xsd.broken/));
  const broken = schemas.files.filter((file) => schemas.problemOf(file)).map(({ path }) => path);
  expect(broken).toEqual(["9954/test-9954-000101-1-0.xsd"]);
});
