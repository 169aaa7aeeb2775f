import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { parts, snapshotFile } from "./snapshot.js";

// Each part is spelled out as lines, without its descriptions. No line of a release may go.

/** `offered` is what a user can rely on. `demanded` has what a user must give, and where. */
function linesOf(part, value) {
  const lines = { offered: new Set(), demanded: new Map() };
  spell[part](value, {
    offer: (line) => lines.offered.add(line),
    demand: (line, place) => lines.demanded.set(line, place),
  });
  return lines;
}

const spell = {
  commands: spellCommand,
  api: spellApi,
  config: (schema, out) => spellSchema(schema, "config", { ...out, document: schema, way: "in" }),
  library: (names, { offer }) => names.map(offer),
  rules: (ids, { offer }) => ids.map(offer),
};

function spellCommand(command, out, parent = "") {
  for (const path of command.names.map((name) => `${parent} ${name}`.trim())) {
    const spellInput = (line, { takesValue, variadic, choices = [], required }) => {
      out.offer(line);
      if (takesValue !== undefined) out.offer(`${line} takes ${takesValue ? "a" : "no"} value`);
      if (variadic) out.offer(`${line} takes several`);
      for (const choice of choices) out.offer(`${line} = ${choice}`);
      if (required) out.demand(line, path);
    };
    out.offer(path);
    for (const [index, argument] of command.arguments.entries()) {
      spellInput(`${path} <${index + 1}: ${argument.name}>`, argument);
    }
    for (const option of command.options) {
      for (const name of option.names) spellInput(`${path} ${name}`, option);
    }
    for (const child of command.commands) spellCommand(child, out, path);
  }
}

function spellApi(document, out) {
  const schemaAt = (place, schema, way?) => spellSchema(schema, place, { ...out, document, way });
  function spellContent(place, { content = {} }, way) {
    out.offer(place);
    for (const [type, { schema }] of Object.entries(content))
      schemaAt(`${place} ${type}`, schema, way);
  }
  for (const [path, methods] of Object.entries({ ...document.paths, ...document.webhooks })) {
    // A webhook's request is Weibel's own.
    const way = path in document.paths ? "in" : "out";
    for (const [method, operation] of Object.entries(methods)) {
      const { operationId, parameters = [], requestBody, responses } = operation;
      const route = `${method.toUpperCase()} ${path}`;
      out.offer(route);
      out.offer(`${route} is called ${operationId}`);
      for (const parameter of parameters) {
        const place = `${route} ${parameter.in} ${parameter.name}`;
        schemaAt(place, parameter.schema, way);
        if (parameter.required && way === "in") out.demand(place, route);
      }
      if (requestBody) spellContent(`${route} body`, requestBody, way);
      if (requestBody?.required && way === "in") out.demand(`${route} body`, route);
      for (const [status, response] of Object.entries(responses)) {
        spellContent(`${route} ${status}`, response, "out");
        for (const name in response.headers) out.offer(`${route} ${status} header ${name}`);
      }
    }
  }
  // A generated client has a type for each of these.
  for (const [name, schema] of Object.entries(document.components.schemas)) schemaAt(name, schema);
}

/** Follows references, so it makes no difference whether a schema has a name or stands in place. */
function spellSchema(schema, place, context, followed = []) {
  const { offer, demand, document, way } = context;
  const below = (child, suffix = "") => spellSchema(child, place + suffix, context, followed);
  offer(place);
  const { $ref, properties = {}, required = [], items, additionalProperties } = schema ?? {};
  if (typeof schema !== "object") return;
  if ($ref && !followed.includes($ref)) {
    const target = $ref
      .split("/")
      .slice(1)
      .reduce((node, key) => node[key], document);
    spellSchema(target, place, context, [...followed, $ref]);
  }
  for (const type of [schema.type ?? []].flat()) offer(`${place}: ${type}`);
  for (const value of schema.enum ?? ("const" in schema ? [schema.const] : [])) {
    offer(`${place} = ${value}`);
  }
  for (const [name, property] of Object.entries(properties)) below(property, `.${name}`);
  for (const name of required) {
    if (way === "in") demand(`${place}.${name}`, place);
    if (way === "out") offer(`${place}.${name} is always there`);
  }
  if (items) below(items, "[]");
  if (typeof additionalProperties === "object") below(additionalProperties, ".*");
  for (const part of schema.allOf ?? []) below(part);
  // Named alternatives are kept apart, or one could lose what another still has.
  for (const choice of schema.anyOf ?? schema.oneOf ?? []) {
    below(choice, choice.$ref ? `(${choice.$ref.split("/").at(-1)})` : "");
  }
}

describe.each(["cd194a5"])("the interface of %s", (release) => {
  const snapshot = JSON.parse(gunzipSync(readFileSync(snapshotFile(release))));

  test.each([
    ["commands", "weibel dismiss --all = failed"],
    ["api", "POST /api/v1/tokens body application/json.role = reader"],
    ["config", "config.access.proxy.users[].role = reader"],
    ["library", "weibel/codec: type Envelope"],
    ["rules", "xsd.invalid"],
  ])("%s: nothing is gone, and nothing more is required", async (part, example) => {
    const [then, now] = [linesOf(part, snapshot[part]), linesOf(part, await parts[part]())];
    expect(then.offered.has(example)).toBe(true);
    const gone = [...then.offered].filter((line) => !now.offered.has(line));
    // What is new as a whole may require what it likes.
    const newlyRequired = [...now.demanded]
      .filter(([line, place]) => then.offered.has(place) && !then.demanded.has(line))
      .map(([line]) => line);
    expect({ gone, newlyRequired }).toEqual({ gone: [], newlyRequired: [] });
  });
});
