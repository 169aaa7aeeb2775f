import type { Mention } from "@weibel/rules";
import { sql } from "kysely";
import { unnestRows } from "../database/unnest-rows.js";

// An index finds a name only by its beginning. So a name with several parts, or with a letter such
// as đ, is also stored in each other way that it may be asked for. Most names have none.

/** Without case or accents, so that "muller" finds Müller. */
export function foldName(name: string): string {
  return name
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .replace(/[\s,]+/g, " ")
    .trim()
    .toLowerCase();
}

// An index entry has a size limit, and a sender's values have none.
const KEY_LENGTH = 200;

export function key(value: string | undefined): string | undefined {
  if (value === undefined || value.length < KEY_LENGTH) return value;
  return value.slice(0, KEY_LENGTH).replace(/[\ud800-\udbff]$/, "");
}

export function searchableName({ officialName = "", firstName = "" }: Mention): string | undefined {
  return key(foldName(`${officialName} ${firstName}`));
}

/** Spares the usual name a call of `other_names`. */
export function mayHaveOtherNames({ officialName = "", firstName = "" }: Mention): boolean {
  const letters = (officialName + firstName.replace(/[ -]/g, "")).normalize("NFD");
  return /[^a-zA-Z\p{M}]/u.test(letters);
}

/** A query for the other names of these people, each with the row of its message. */
export function otherNamesOf(people: readonly { id: string; person: Mention }[]) {
  const given = unnestRows(
    people,
    { id: "bigint" },
    {
      name: ["text", ({ person }) => searchableName(person)],
      family: ["text", ({ person }) => key(person.officialName)],
    },
  );
  return sql`select distinct id, unnest(other_names(name, family)) from ${given}`;
}
