import type { Group, Slot } from "./model.js";

// JSON keeps the elements of one name together, and XML may need them spread over several places:
// in the rounds of a repeated sequence, or in one of the branches of a choice.

type Member = Group["members"][number];
export type Child = [name: string, value: unknown];

/**
 * Puts children in an order that `group` allows, if there is one. What has no place comes last,
 * so that the XSD reports it and it is not dropped. `unnamed` are those that only `any` can take.
 */
export function inOrder(group: Group, named: Map<string, unknown[]>, unnamed: Child[]): Child[] {
  const placed: Child[] = [];
  const used = new Map<string, number>();
  const left = (name: string) => (named.get(name)?.length ?? 0) - (used.get(name) ?? 0);
  let others = unnamed;

  function take(name: string, most: number): void {
    const from = used.get(name) ?? 0;
    const items = named.get(name)?.slice(from, from + most) ?? [];
    for (const item of items) placed.push([name, item]);
    used.set(name, from + items.length);
  }

  /** `sparing`: more rounds follow, and each needs its share. */
  function place(member: Member, sparing: boolean): void {
    if (member === "any") {
      for (const child of others) placed.push(child);
      others = [];
    } else if ("name" in member) {
      take(member.name, sparing ? Math.max(member.min, 1) : member.max);
    } else {
      let before: number;
      do {
        before = placed.length;
        const members = member.choice ? bestBranch(member, left) : member.members;
        const roundsFollow = member.repeats && members.some((m) => needsAnotherRound(m, left));
        for (const inner of members) place(inner, sparing || roundsFollow);
      } while (member.repeats && placed.length > before);
    }
  }

  place(group, false);
  for (const name of named.keys()) take(name, left(name));
  return [...placed, ...others];
}

function slotsOf(member: Member): Slot[] {
  if (member === "any") return [];
  return "name" in member ? [member] : member.members.flatMap(slotsOf);
}

function needsAnotherRound(member: Member, left: (name: string) => number): boolean {
  return slotsOf(member).some(({ name, max }) => left(name) > max);
}

/** The branch that takes the most names; of two alike, the one that lacks fewer required ones. */
function bestBranch({ members }: Group, left: (name: string) => number): Member[] {
  const scored = members.map((member) => {
    const slots = slotsOf(member);
    const taken = new Set(slots.filter(({ name }) => left(name) > 0).map(({ name }) => name)).size;
    const lacking = slots.filter(({ name, min }) => left(name) < min).length;
    return { member, taken, lacking };
  });
  const [best] = scored.sort((a, b) => b.taken - a.taken || a.lacking - b.lacking);
  return best ? [best.member] : [];
}
