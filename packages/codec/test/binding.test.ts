import { expect, test } from "vitest";
import { z } from "zod";
import { bind, fastest, readXml, sequence, unused, xs } from "../src/index.js";

const own = { prefix: "", uri: "urn:own" };

function bound(shape, children) {
  const { root } = readXml(Buffer.from(`<a>${children}</a>`));
  const { faults, ...rest } = bind(sequence(own, shape), root);
  return { ...rest, faults: faults.map(({ rule, path }) => `${rule} ${path}`) };
}

test("an element that may repeat is an array, also when there is one", () => {
  expect(bound({ b: z.array(xs.token()) }, "<b>1</b>").value).toEqual({ b: ["1"] });
});

test("every fault is reported at once, with its path", () => {
  const item = sequence(own, { day: xs.date, name: xs.token(3) });
  const children = `
    <item><day>2012-02-29</day><name>abc</name></item>
    <item><day>2013-02-29</day><name>abcd</name><extra>1</extra></item>
    <item><day>2012-01-01</day><day>2012-01-02</day><name> </name></item>`;
  const { faults, value, json } = bound({ item: z.array(item) }, children);
  expect(faults.toSorted()).toEqual([
    "element.missing item[2].name",
    "element.repeated item[2].day",
    "element.unknown item[1].extra",
    "value.invalid item[1].day",
    "value.too-long item[1].name",
  ]);
  expect(value).toBeUndefined();
  expect(json.item[1]).toEqual({ day: "2013-02-29", name: "abcd", extra: "1" });
});

test("an unused element only warns, whatever it holds", () => {
  const { faults, json, value } = bound({ day: unused(xs.date) }, "<day>soon</day>");
  expect(faults).toEqual(["element.unused day"]);
  expect(json).toEqual({ day: "soon" });
  expect(value).toEqual({});
});

test("a long list is kept whole, and a fault at its end is found", () => {
  const shape = { item: z.array(sequence(own, { day: xs.date })) };
  const good = "<item><day>2012-01-01</day></item>".repeat(5000);
  expect(bound(shape, good).value.item).toHaveLength(5000);
  expect(bound(shape, `${good}<item/>`).faults).toEqual(["element.missing item[5000].day"]);
});

test("a flood of faulty elements is refused without a fault for each", () => {
  const shape = { item: z.array(sequence(own, { day: xs.date })) };
  const { faults, value } = bound(shape, "<item/>".repeat(50_000));
  expect(value).toBeUndefined();
  expect(faults[0]).toBe("element.missing item[0].day");
  expect(faults.length).toBeLessThan(5000);
});

test.each([
  ["boolean", "1", true],
  ["boolean", " false ", false],
  ["date", "2000-02-29", "2000-02-29"],
  ["date", "2012-12-31+14:00", "2012-12-31"],
  ["gYearMonth", "2013-10Z", "2013-10"],
  ["gYearMonth", "9999-12", "9999-12"],
  ["dateTime", "2013-01-08T08:49:00.3+01:00", "2013-01-08T08:49:00.3+01:00"],
  ["dateTime", "2013-01-08T24:00:00", "2013-01-08T24:00:00"],
  ["dateTime", "1800-01-01T00:00:00-14:00", "1800-01-01T00:00:00-14:00"],
])("xs:%s %j reads as %j", (type, text, value) => {
  expect(bound({ b: xs[type] }, `<b>${text}</b>`)).toMatchObject({
    json: { b: value },
    faults: [],
  });
});

test.each([
  ["boolean", "yes"],
  ["date", "1900-02-29"],
  ["date", "2012-31-01"],
  ["date", "0000-01-01"],
  ["gYearMonth", "2012-13"],
  ["gYearMonth", "0000-01"],
  ["gYear", "0000"],
  ["dateTime", "2013-02-29T00:00:00Z"],
  ["dateTime", "0000-01-01T00:00:00Z"],
  ["dateTime", "2013-01-08T24:00:01"],
  ["dateTime", "2013-01-08T08:49:00+14:30"],
  ["dateTime", "2013-01-08T08:49"],
])("xs:%s has no value %j", (type, text) => {
  expect(bound({ b: xs[type] }, `<b>${text}</b>`).faults).toEqual(["value.invalid b"]);
});

test("a length counts characters, not UTF-16 units", () => {
  expect(bound({ b: xs.token(2) }, "<b>😀😀</b>").faults).toEqual([]);
});

test.each([
  ["2013-08-26T13:39:23", "2013-08-26T13:39:23.000Z"],
  ["2013-08-26T13:39:23.7+02:00", "2013-08-26T11:39:23.700Z"],
  ["2013-08-26T13:39:23.1234567Z", "2013-08-26T13:39:23.123Z"],
  ["2013-08-26", "2013-08-26T00:00:00.000Z"],
])("%s is the instant %s", (text, instant) => {
  expect(xs.instantOf(text).toISOString()).toBe(instant);
});

test.each([
  ["a sound element", "<day>2012-02-29</day><name>abc</name><on>1</on>", []],
  ["a missing child", "<name>abc</name>", ["element.missing day"]],
  ["an impossible value", "<day>2013-02-29</day>", ["value.invalid day"]],
  ["an unused child", "<day>2012-02-29</day><old>soon</old>", ["element.unused old"]],
  ["an unknown child", "<day>2012-02-29</day><new>1</new>", ["element.unknown new"]],
])("%s is read alike before and after its schema has been compiled", (_, children, faults) => {
  const schema = sequence(own, {
    day: xs.date,
    name: z.array(xs.token(3)).optional(),
    on: xs.boolean.optional(),
    old: unused(xs.date),
  });
  const { root } = readXml(Buffer.from(`<a>${children}</a>`));
  const [first, ...later] = Array.from({ length: 200 }, () => bind(schema, root));
  expect(fastest(schema)).not.toBe(schema);
  expect(first.faults.map(({ rule, path }) => `${rule} ${path}`)).toEqual(faults);
  expect(later.at(-1)).toEqual(first);
});
