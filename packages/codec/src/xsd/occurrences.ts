import type { Group } from "../schema/model.js";
import type { XsdNode } from "./nodes.js";

export interface Occurs {
  min: number;
  max: number;
}

export function occursOf({ attributes: { minOccurs = "1", maxOccurs = "1" } }: XsdNode): Occurs {
  const max = maxOccurs.trim() === "unbounded" ? Number.POSITIVE_INFINITY : Number(maxOccurs);
  return { min: Number(minOccurs), max };
}

/** A group as the XSD has it, with how often each name can occur in it as a whole. */
export interface Counted {
  member: Group["members"][number];
  names: ReadonlyMap<string, Occurs>;
}

/** In a sequence the counts of the parts add up. In a choice one part counts, and any one may. */
export function countedGroup(choice: boolean, parts: Counted[], own: Occurs): Counted {
  const total = (counts: number[], pick: typeof Math.min) =>
    choice ? pick(...counts) : counts.reduce((sum, count) => sum + count, 0);
  const names = [...new Set(parts.flatMap((part) => [...part.names.keys()]))];
  const counted = names.map((name): [string, Occurs] => {
    const counts = (end: keyof Occurs) => parts.map((part) => part.names.get(name)?.[end] ?? 0);
    const min = own.min * total(counts("min"), Math.min);
    return [name, { min, max: own.max * total(counts("max"), Math.max) }];
  });
  const members = parts.map(({ member }) => member);
  return { member: { choice, repeats: own.max > 1, members }, names: new Map(counted) };
}
