import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { configSchema } from "@weibel/runtime";
import { expect, test } from "vitest";
import { z } from "zod";

const root = join(import.meta.dirname, "../..");
const read = (page) => readFileSync(join(root, page), "utf8");
const proseOf = (page) => read(page).replace(/^ *```.*?^ *```/gms, "");

const pages = readdirSync(join(root, "docs"))
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name}`);

/** A page's relative links, with their files named from the root. */
function linksOf(page) {
  return [...proseOf(page).matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)/g)].map(
    ([, path, anchor]) => ({ file: path ? join(dirname(page), path) : page, anchor }),
  );
}

/** As GitHub makes them from the headings. */
function anchorsOf(page) {
  return [...proseOf(page).matchAll(/^#+ (.+)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-"),
  );
}

/** The keys that take a value, written as `rp.batch.time` or `participants[].id`. */
function keysOf(schema, path = "") {
  if (schema.items?.properties) return keysOf(schema.items, `${path}[]`);
  if (!schema.properties) return [path];
  return Object.entries(schema.properties).flatMap(([name, inner]) =>
    keysOf(inner, path ? `${path}.${name}` : name),
  );
}

test("every link in the manual leads to a file, and to a heading that it has", () => {
  const links = ["README.md", ...pages].flatMap((page) =>
    linksOf(page).map((link) => ({ page, ...link })),
  );
  expect(links.length).toBeGreaterThan(100);
  const broken = links.filter(
    ({ file, anchor }) =>
      !existsSync(join(root, file)) || (anchor && !anchorsOf(file).includes(anchor)),
  );
  expect(broken).toEqual([]);
});

test("the README's table lists every page", () => {
  const rows = read("README.md").match(/^\|.*/gm).join("\n");
  expect(pages.filter((page) => !rows.includes(`](${page})`))).toEqual([]);
});

test("the page on configuration names every key", () => {
  const page = read("docs/configuration.md");
  const keys = keysOf(z.toJSONSchema(configSchema(root), { io: "input", unrepresentable: "any" }));
  expect(keys).toEqual(
    expect.arrayContaining(["rp.batch.time", "partners[].id", "forwarding.rules[].when.form"]),
  );
  expect(keys.filter((key) => !page.includes(`\`${key}\``))).toEqual([]);
});
