import { describe, expect, test } from "vitest";
import { edited, entriesFor, linesOf, readEntries, receive, xmlOf } from "./support/messages.js";

// The examples of the eAHV/IV specifications, with their faults and with invented people.

const document = (sortOrder, documentType, name, leadingDocument) => ({
  title: name,
  documentDate: sortOrder === "1" ? "2012-12-21" : "2012-12-20",
  leadingDocument,
  sortOrder,
  documentFormat: "application/pdf",
  documentType,
  file: { pathFileName: `attachments/${name}.pdf`, internalSortOrder: "1" },
});
const asList = ({ file, ...rest }) => ({ ...rest, file: [file].flat() });
const sendingApplication = { manufacturer: "Haus AG", product: "Mapper", productVersion: "3.4.5" };
const place = { street: "Erlenweg", town: "Oberried", swissZipCode: "3854" };
const name = { officialName: "Amrein", firstName: "Vreni", sex: "2", dateOfBirth: "1957-04-18" };
const spelling = (...paths) => paths.map((path) => `warning value.boolean-spelling header.${path}`);
const PLAIN_BIRTH = "warning value.plain-date-of-birth content.insuredPerson.dateOfBirth";
const lines = (...all) => all.flat().toSorted();

describe("DA Dossier", () => {
  const example = (header, numbers, content) => ({
    header: {
      messageId: "a1",
      businessProcessId: "20110701_Dossierabtretung_Amrein_Vreni",
      ourBusinessReferenceId: "5512097734001",
      messageType: "2021",
      sendingApplication,
      messageDate: "2012-07-01T00:00:00",
      testDeliveryFlag: "True",
      responseExpected: "false",
      extension: { contactInformation: { phone: "0440000000", email: "Team.ak@example.ch" } },
      ...header,
    },
    // The examples list the address among the person's own elements.
    content: { insuredPerson: { ...numbers, ...name, ...place }, ...content },
  });
  const unknown = (...names) =>
    [...Object.keys(place), ...names].map(
      (n) => `warning element.unknown content.insuredPerson.${n}`,
    );

  test("§5.1, the request, is delivered, though its numbers are a digit too long", async () => {
    const header = {
      senderId: "6-012000-1",
      recipientId: "6-001000-1",
      subMessageType: "000101",
      subject: "Anforderung AK-Dossier – Amrein, Vreni",
      action: "5",
      businessCaseClosed: "false",
    };
    const numbers = { vn: "75690000000129", oldVn: "123456789000", housenumber: "4" };
    expect(linesOf(await receive(example(header, numbers)))).toEqual(
      lines(
        "warning value.invalid content.insuredPerson.oldVn",
        "warning value.invalid content.insuredPerson.vn",
        spelling("testDeliveryFlag"),
        PLAIN_BIRTH,
        unknown("housenumber"),
      ),
    );
  });

  test("§5.2, the transfer, is accepted although no document leads", async () => {
    const pages = ["1", "2"].map((page) => ({
      pathFileName: `attachments/scan_p${page}.tiff`,
      internalSortOrder: page,
    }));
    const scan = document("1", "01.10.11", "Mutation IPV", "False");
    const header = {
      senderId: "6-001000-1",
      recipientId: "6-012000-1",
      referenceMessageId: "a0",
      yourBusinessReferenceId: "5512097734001",
      subMessageType: "000102",
      subject: "Abtretung AK-Dossier – Amrein, Vreni",
      action: "6",
      attachment: [{ ...scan, documentFormat: "image/tiff", file: pages }],
      businessCaseClosed: "true",
    };
    const numbers = { vn: "7569000000012", oldVn: "12345678000", hounumber: "4" };
    const result = await receive(example(header, numbers, { pensionRecipient: "false" }));
    expect(linesOf(result)).toEqual(
      lines(
        "warning document.leading-count header.attachment",
        "warning document.unlisted-type header.attachment[0].documentType",
        spelling("testDeliveryFlag", "attachment[0].leadingDocument"),
        PLAIN_BIRTH,
        unknown("hounumber"),
      ),
    );
    expect(result.message).toMatchObject({ test: true, content: { pensionRecipient: false } });
  });
});

describe("the annexes of 2057, 2065 and 2072", () => {
  const example = (key, [senderId, recipientId], header, types, flags = ["True", "False"]) => ({
    header: {
      senderId,
      recipientId,
      messageId: "2718281828459045",
      businessProcessId: "6-012000-1-ENT-654321",
      ourBusinessReferenceId: "77ab01cd",
      messageType: key.slice(0, 4),
      subMessageType: key.slice(5),
      sendingApplication,
      action: "1",
      testDeliveryFlag: "False",
      responseExpected: "False",
      businessCaseClosed: "True",
      attachment: types.map((type, i) => asList(document(`${i + 1}`, type, `Brief${i}`, flags[i]))),
      extension: { contactInformation: { phone: "0310000000", email: "Urs.Küng@example.ch" } },
      ...header,
    },
    content: {
      insuredPerson: {
        ...name,
        vn: "7569000000012",
        address: { ...place, houseNumber: "4", country: "CH" },
      },
    },
  });
  const common = [
    ...spelling("testDeliveryFlag", "responseExpected", "businessCaseClosed"),
    "warning value.email header.extension.contactInformation.email",
    PLAIN_BIRTH,
  ];
  const dayOnly = [
    ...spelling("attachment[0].leadingDocument", "attachment[1].leadingDocument"),
    "warning value.date-for-date-time header.messageDate",
  ];
  const closedTooEarly = [
    "warning header.business-case-closed header.businessCaseClosed",
    "warning header.subject header.subject",
  ];

  test.each([
    ["6.1", "002501", "IVST – AK / IVST – IVST", ["312", "012"], ["02.08.05.11", "02.08.05.05"]],
    ["6.2", "002502", "AK – IVST / AK – AK", ["012", "312"], ["01.02.12.01", "01.02.11.01"]],
  ])("2057 §%s is accepted with its spellings", async (_, subtype, route, offices, types) => {
    const subject = `Mutationsmeldung versicherte Person ${route} – Amrein, Vreni`;
    const parties = offices.map((office) => `6-${office}000-1`);
    const header = { subject, messageDate: "2012-12-21" };
    const result = await receive(example(`2057-${subtype}`, parties, header, types));
    expect(linesOf(result)).toEqual(lines(common, dayOnly));
    expect(result.message).toMatchObject({
      header: { businessCaseClosed: true, testDeliveryFlag: false },
      content: { insuredPerson: { dateOfBirth: { yearMonthDay: "1957-04-18" } } },
    });
  });

  test("2065 §6 is accepted, although a mandate does not close the case", async () => {
    const subject = "Délégation intégration professionnelle – Amrein, Vreni";
    const header = { subject, messageDate: "21.12.2012" };
    const types = ["02.07.11", "02.08.05.11"];
    const result = await receive(
      example("2065-003501", ["6-313000-1", "6-312000-1"], header, types),
    );
    expect(linesOf(result)).toEqual(lines(common, dayOnly, closedTooEarly));
    expect(result.message.header.messageDate).toBe("2012-12-21");
  });

  test.each(["Ablehnungsverfügung für Grenzgänger", "Décision de refus pour frontaliers"])(
    "2072 §6, %s, is accepted, although a request does not close the case",
    async (title) => {
      const subject = `${title} – Amrein, Vreni`;
      const header = { subject, messageDate: "2012-12-21T09:30:47Z", action: "5" };
      const parties = ["6-313000-1", "6-327000-1"];
      const types = ["02.08.05.11", "02.03.04"];
      const result = await receive(example("2072-000101", parties, header, types, [true, false]));
      expect(linesOf(result)).toEqual(lines(common, closedTooEarly));
    },
  );
});

test("UV IV §4.4: the subject of the example, and a case number with spaces", async () => {
  const result = await receive(
    edited("2038-000001", {
      "header.subject": "Aktenversand von Suva an AK – Chappuis, Loïc",
      "header.ourBusinessReferenceId": "26 10345 26 7",
    }),
  );
  expect(result.message).toMatchObject({
    header: { ourBusinessReferenceId: "26 10345 26 7" },
    findings: [],
  });
});

describe("eFormulare", () => {
  test("figure 5: three documents under foreign prefixes, with placeholders for types", async () => {
    const form = edited("2514-007470", {
      "header.attachment": ["Formular", "SCAN_1", "Vereinbarung"].map((title, index) =>
        asList(document(`${index + 1}`, "01.14.xx.xx", title, index === 0)),
      ),
      "content.repeatedElements": undefined,
    });
    const xml = xmlOf(form)
      .replace(/(?<=<\/?)attachment>/g, "ssk-3104-000001:$&")
      .replace(/(?<=<\/?)(title|document\w+|file|pathFileName)>/g, "ssk-common:$&");
    expect(linesOf(await readEntries(entriesFor(form, xml)))).toEqual([
      ...[0, 1, 2].map((i) => `warning document.type-syntax header.attachment[${i}].documentType`),
      // The figure shows no pdfAttachments, which §3.7 asks for.
      ...[1, 2].map((i) => `warning form.pdf-attachments header.attachment[${i}]`),
    ]);
  });

  test("figures 10 and 14: keys and repeated groups keep their text", async () => {
    const pairs = (values) => ({
      element: Object.entries(values).map(([name, value]) => ({ name, value })),
    });
    const elements = pairs({ telephone: "0790000000", eMail: "a@example.ch", IBAN: "CH0000" });
    const stays = ["1990", "2001"].map((year) =>
      pairs({ partnerLivedAbroadFrom: `${year}-01-01` }),
    );
    const form = edited("2504-003700", {
      "content.elements": elements,
      "content.repeatedElements.repeatedElement[0]": {
        name: "partnerLivedAbroad",
        elements: stays,
      },
    });
    const xml = xmlOf(form).replace(/(?<=<\/?)(element|name|value)>/g, "ns3:$&");
    const result = await readEntries(entriesFor(form, xml));
    expect(result.message.content).toEqual(form.content);
    // The figure shows neither formLanguage nor formVersion (§3.8).
    expect(linesOf(result)).toEqual(Array(2).fill("warning form.common-keys content.elements"));
  });

  test("figure 15 and §3.2: the portal's ids and subject", async () => {
    const result = await receive(
      edited("2514-007470", {
        "header.senderId": "T4-382449-5",
        "header.recipientId": "T4-066008-2",
        "header.messageId": "FINFO-00000000-1111-2222-3333-444444",
        "header.businessProcessId": "ABCD0EFG-0123456789ABCDEF012345678",
        "header.ourBusinessReferenceId": "220522-000000-001-0123456789ABCDEF",
        "header.subject": "Anmeldung Altersrente – Chappuis, Loïc",
      }),
    );
    expect(result.message).toMatchObject({ findings: [], test: true, formNumber: "318.747" });
  });

  test.each([
    ["2500-001002", "001.002"],
    ["2509-007560", "318.756"],
    ["2501-002691", "318.269.1"],
  ])("§3.4: %s is form %s", async (key, formNumber) => {
    expect((await receive(edited(key))).message).toMatchObject({ findings: [], formNumber });
  });
});
