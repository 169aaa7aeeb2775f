import { fieldsOf, modelOf, SchemaFolder } from "@weibel/codec";
import { catalogue, findType, keyOf, typesIn } from "@weibel/rules";
import { expect, test } from "vitest";
import { instanceOf, xmlOfInstance } from "../../packages/rules/test/support/xsd-instances.js";
import { call, clientOf } from "../api/client.js";
import { office, participants } from "../support/office.js";
import { pairOfXml } from "../support/own-xsds.js";
import { bundleFolder, reference } from "../support/reference.js";
import { offices } from "../support/samples.js";
import { lacksJudges, popplerTexts } from "./pictures.js";

// Every element gets a value that no other has, so finding it says that this very element is shown.
// A flag cannot be told from another, so those are counted.

const ADDRESSING = { senderId: offices.ivOffice, recipientId: offices.fund };
const DAY = 24 * 3600 * 1000;

/** Marks the values of a document. Gives how each must read, and by its path. */
function marked(root, type) {
  const wanted = new Map();
  const { messageType, subMessageType } = type;
  const fixed = { ...ADDRESSING, messageType, subMessageType };
  let flags = 0;
  function mark(element, path) {
    const { name, text, attributes = [], children = [] } = element;
    // A big list's records have pages of their own, and the cover sheet says that it leaves them out.
    if (name === "minorVersion" || name === type.list?.element) return;
    for (const inner of [...attributes.values(), ...children]) mark(inner, `${path}.${inner.name}`);
    if (!text) return;
    if (/^(true|false)$/.test(text)) {
      flags += 1;
    } else if (/^\d{4}-\d\d-\d\d$/.test(text)) {
      element.text = new Date(wanted.size * DAY).toISOString().slice(0, 10);
      const swiss = element.text.split("-").reverse().join(".");
      wanted.set(path + wanted.size, [swiss, element.text]);
    } else {
      const letters = [...String(wanted.size)].map((digit) => "abcdefghij"[digit]).join("");
      const isAddressing = fixed[name] && /header\.\w+$/i.test(path);
      element.text = isAddressing ? fixed[name] : `qx${letters}q`;
      wanted.set(path + wanted.size, [element.text]);
    }
  }
  mark(root, root.name);
  return { type, xml: xmlOfInstance(root), wanted, flags };
}

async function expectShown(messages, settings = {}) {
  const site = await office({ participants: [participants.fund], ...settings });
  const client = await clientOf(site, "reader");
  const headers = { authorization: `Bearer ${client.token}` };
  const pairs = [];
  for (const { type, xml } of messages) {
    pairs.push(await pairOfXml([xml], { messageType: type.messageType || "9999" }));
    await site.drop(pairs.at(-1));
  }
  await site.idle();
  const rows = await site.sql(
    "select m.id, p.envelope_id from message m join package p on p.id = m.package_id",
  );
  const ids = new Map(rows.map((row) => [row.envelope_id, row.id]));
  for (const [index, { type, wanted, flags }] of messages.entries()) {
    const id = ids.get(pairs[index].envelope.messageId);
    const [html, pdf] = await Promise.all([
      call(`${site.url}/messages/${id}?lang=de`, { headers }),
      client.get(`/messages/${id}/pdf?lang=de`),
    ]);
    expect([html.status, pdf.status], keyOf(type)).toEqual([200, 200]);
    const cover = (await popplerTexts(pdf.bytes)).filter(
      (text) => !text.includes("fehlt ein Dokument"),
    );
    const texts = { page: html.text.replace(/<[^>]*>/g, " "), cover: cover.join(" ") };
    for (const [where, text] of Object.entries(texts)) {
      const lower = text.toLowerCase();
      const hidden = [...wanted].filter(
        ([, forms]) => !forms.some((form) => lower.includes(form.toLowerCase())),
      );
      const about = `${keyOf(type)}: ${where}`;
      expect
        .soft(
          hidden.map(([path]) => path),
          about,
        )
        .toEqual([]);
      expect
        .soft(text.match(/\b(Ja|Nein|true|false)\b/g)?.length ?? 0, about)
        .toBeGreaterThanOrEqual(flags);
    }
  }
}

/** With every element that the model has, also those that the type does not use, and two of each list. */
function filled(name, model, namespace) {
  const text = { boolean: "true", date: "2026-01-01" }[model.builtIn] ?? "text";
  if (model.kind === "simple" || model.untyped) return { name, namespace, text };
  const children = [...fieldsOf(model).values()].flatMap((field) =>
    Array.from({ length: field.repeats ? 2 : 1 }, () => filled(field.name, field.model, namespace)),
  );
  return { name, namespace, children };
}

test.skipIf(lacksJudges)(
  "every value of every type of the catalogue is on its page and its cover",
  async () => {
    const messages = catalogue.map((type) =>
      marked(filled("message", modelOf(type.schema), type.namespace), type),
    );
    expect(messages.flatMap(({ wanted }) => [...wanted]).length).toBeGreaterThan(5000);
    await expectShown(messages);
  },
  300_000,
);

test.skipIf(!reference)(
  "so is every value of every production XSD",
  async () => {
    const schemas = await SchemaFolder.open(bundleFolder);
    const newest = schemas.files.filter((file) => schemas.find(file.namespace ?? "") === file);
    const messages = newest.flatMap((file) =>
      typesIn(schemas, file).map((type, index) => {
        const root = instanceOf(schemas, file, type.xsd.root, { seed: 22 + index, fullness: 1 });
        return marked(root, findType(type.messageType, type.subMessageType) ?? type);
      }),
    );
    expect(messages.length).toBeGreaterThan(270);
    await expectShown(messages, { schemas: { folder: bundleFolder } });
  },
  600_000,
);
