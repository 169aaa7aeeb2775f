import { randomUUID } from "node:crypto";
import { mkdir, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { inventedPerson, offices, pairOf } from "./samples.js";
import { scratchFolder } from "./scratch.js";

// An invented message type, 9953-000101, which uses each construct of the production XSDs once.

export const NAMESPACE = "http://example.ch/xmlns/test-9953-000101/2";
const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

export const schemaOf = (namespace, body, attributes = "") => `<?xml version="1.0"?>
<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:t="${namespace}"
  targetNamespace="${namespace}" elementFormDefault="qualified" ${attributes}>${body}</xs:schema>`;

const tokens = (names) =>
  names
    .split(" ")
    .map((name) => name.split(/(?=\?)/))
    .map(
      ([name, optional]) =>
        `<xs:element name="${name}" type="xs:token" minOccurs="${optional ? 0 : 1}"/>`,
    )
    .join("");

const PARTS = `
  <xs:complexType name="person"><xs:all>${tokens("officialName firstName? vn")}</xs:all></xs:complexType>
  <xs:complexType name="payment"><xs:sequence>${tokens("iban")}</xs:sequence></xs:complexType>
  <xs:complexType name="foreignPayment"><xs:complexContent><xs:extension base="t:payment">
    <xs:sequence>${tokens("bic")}</xs:sequence>
  </xs:extension></xs:complexContent></xs:complexType>
  <xs:complexType name="period"><xs:sequence>${tokens("from to?")}</xs:sequence></xs:complexType>
  <xs:complexType name="openPeriod"><xs:complexContent><xs:restriction base="t:period">
    <xs:sequence>${tokens("from")}</xs:sequence>
  </xs:restriction></xs:complexContent></xs:complexType>
  <xs:complexType name="amount"><xs:simpleContent><xs:extension base="xs:decimal">
    <xs:attribute name="currency" type="xs:token" use="required"/>
  </xs:extension></xs:simpleContent></xs:complexType>
  <xs:group name="reason"><xs:choice>
    <xs:element name="died" type="xs:date"/><xs:element name="moved" type="xs:boolean"/>
  </xs:choice></xs:group>`;

const HEADER = `
  ${tokens("senderId recipientId messageId referenceMessageId? businessProcessId? ourBusinessReferenceId? yourBusinessReferenceId?")}
  <xs:element name="messageType" type="xs:token" fixed="9953"/>
  <xs:element name="subMessageType" type="xs:token" fixed="000101"/>
  <xs:element name="messageDate" type="xs:dateTime"/>
  ${tokens("action")}
  <xs:element name="attachment" minOccurs="0" maxOccurs="unbounded"><xs:complexType><xs:sequence>
    ${tokens("title")}
    <xs:element name="file" maxOccurs="unbounded"><xs:complexType>
      <xs:sequence>${tokens("pathFileName")}</xs:sequence>
    </xs:complexType></xs:element>
  </xs:sequence></xs:complexType></xs:element>
  <xs:element name="testDeliveryFlag" type="xs:boolean"/>`;

const CONTENT = `
  <xs:element name="insuredPerson" type="t:person">
    <xs:annotation><xs:documentation xml:lang="de">Versicherte &lt;b&gt;Person</xs:documentation></xs:annotation>
  </xs:element>
  <xs:element name="child" type="t:person" minOccurs="0" maxOccurs="unbounded"/>
  <xs:group ref="t:reason"/>
  <xs:element name="amount" type="t:amount"/>
  <xs:element name="period" type="t:openPeriod" minOccurs="0"/>
  <xs:element name="payment" type="t:payment" minOccurs="0"/>
  <xs:element name="clerk" type="xs:token" form="unqualified" minOccurs="0"/>
  <xs:element name="reviewedOn" type="xs:date" nillable="true" minOccurs="0"/>
  <xs:element name="language" type="xs:token" default="de" minOccurs="0"/>
  <xs:element name="scheme" type="xs:token" fixed="AHV" minOccurs="0"/>
  <xs:element name="extension" type="xs:anyType" minOccurs="0"/>`;

export function messageXsd({ header = HEADER, content = CONTENT, minor = 0 } = {}) {
  const part = (name, elements) =>
    `<xs:element name="${name}"><xs:complexType><xs:sequence>${elements}</xs:sequence></xs:complexType></xs:element>`;
  const body = `
    <xs:annotation>
      <xs:documentation xml:lang="de">Rentenende</xs:documentation>
      <xs:documentation xml:lang="fr">Fin de rente</xs:documentation>
    </xs:annotation>
    <xs:include schemaLocation="parts.xsd"/>
    <xs:element name="message"><xs:complexType>
      <xs:sequence>${part("header", header)}${part("content", content)}</xs:sequence>
      <xs:attribute name="minorVersion" type="xs:integer" use="required"/>
    </xs:complexType></xs:element>`;
  return schemaOf(NAMESPACE, body, `version="2.${minor}"`);
}

/** Version 2.1 adds `remark`. 9954 names a type that does not exist. */
export const OWN_XSDS = {
  "9953/test-9953-000101-2-0.xsd": messageXsd(),
  "9953/test-9953-000101-2-1.xsd": messageXsd({ content: CONTENT + tokens("remark"), minor: 1 }),
  "9953/parts.xsd": schemaOf(NAMESPACE, PARTS),
  "9954/test-9954-000101-1-0.xsd": schemaOf(
    "http://example.ch/xmlns/test-9954-000101/1",
    '<xs:element name="message" type="t:nowhere"/>',
  ),
};

export async function xsdFolder(files = OWN_XSDS) {
  const folder = await scratchFolder();
  for (const [path, text] of Object.entries(files)) {
    await mkdir(dirname(join(folder, path)), { recursive: true });
    await writeFile(join(folder, path), text);
  }
  return folder;
}

export const elementsOf = (values) =>
  Object.entries(values)
    .flatMap(([name, value]) => (value === undefined ? [] : `<${name}>${value}</${name}>`))
    .join("");

export function personXml(number) {
  const { vn, officialName } = inventedPerson(number);
  return elementsOf({ vn, officialName });
}

export const PLAIN_CONTENT = `<insuredPerson>${personXml(1)}</insuredPerson><died>2026-02-28</died><amount currency="CHF">1200.50</amount>`;

export function ownXml(
  header = {},
  content = PLAIN_CONTENT,
  { minor = 0, namespace = NAMESPACE } = {},
) {
  const elements = elementsOf({
    ...{ senderId: offices.ivOffice, recipientId: offices.fund, messageId: randomUUID() },
    ...{
      referenceMessageId: undefined,
      businessProcessId: undefined,
      ourBusinessReferenceId: undefined,
    },
    ...{ messageType: "9953", subMessageType: "000101", messageDate: "2026-03-02T08:15:00Z" },
    ...{ action: "1", attachment: undefined, testDeliveryFlag: false, ...header },
  });
  return `<message xmlns="${namespace}" ${XSI} minorVersion="${minor}"><header>${elements}</header><content>${content}</content></message>`;
}

/** A pair from the IV office to the fund, with these XML messages and further entries. */
export function pairOfXml(messages, { messageType = "9953", entries = [], ...header } = {}) {
  const addressing = {
    senderId: offices.ivOffice,
    recipientId: offices.fund,
    messageType,
    ...header,
  };
  const files = messages.map((content, index) => ({ path: `message_${index + 1}.xml`, content }));
  return pairOf([{ header: addressing }], [...files, ...entries]);
}
