import type { Group, Slot } from "./model.js";

// JSON keeps the elements of one name together, and XML may need them spread over several places:
// in the rounds of a repeated sequence, or in one of the branches of a choice. Where the arrays alone
// would not lead back to the order of the XML, `#order` has the key of each child in turn.

export const ORDER = "#order";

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

/** An object's `#order`, if it has one. */
export function statedOrderOf({ [ORDER]: order }: Record<string, unknown>): string[] | undefined {
  return Array.isArray(order) && order.every((key) => typeof key === "string") ? order : undefined;
}

/**
 * Follows an `#order`. The JSON may have been edited since: a child whose key it lacks keeps its
 * place, and one more of a key than it has comes after the rest.
 */
export function asStated(children: Child[], order: string[] | undefined): Child[] {
  if (!order) return children;
  const waiting = new Map(order.map((key): [string, Child[]] => [key, []]));
  for (const child of children.toReversed()) waiting.get(child[0])?.push(child);
  const stated = order.map((key) => waiting.get(key)?.pop()).filter((child) => child !== undefined);
  const moved = new Set([...stated, ...children.filter(([key]) => waiting.has(key))]).values();
  return children.map((child) => (waiting.has(child[0]) && moved.next().value) || child);
}

/** An object's members, with each item of an array by itself, in the order of the XML. */
export function membersInOrder(value: Record<string, unknown>): Child[] {
  const order = statedOrderOf(value);
  const members = Object.entries(value)
    .filter(([, member]) => member !== undefined && member !== order)
    .flatMap(([key, member]) => [member].flat().map((item): Child => [key, item]));
  return asStated(members, order);
}

/** Whether some key comes again after another. */
export function alternates(keys: string[]): boolean {
  return keys.filter((key, index) => key !== keys[index - 1]).length > new Set(keys).size;
}

/** Whether children in this order need an `#order`. `named` has the keys that are not for `any`. */
export function needsOrder(group: Group, keys: string[], named: ReadonlyMap<string, unknown>) {
  if (alternates(keys)) return true;
  const items = new Map<string, unknown[]>();
  const unnamed: Child[] = [];
  for (const key of keys) {
    if (!named.has(key)) unnamed.push([key, key]);
    else if (!items.get(key)?.push(key)) items.set(key, [key]);
  }
  return inOrder(group, items, unnamed).some(([key], index) => key !== keys[index]);
}

const verdicts = new WeakMap<Group, boolean>();

/** Whether the same children are valid in more than one order, so that the order says something. */
export function leavesOrderOpen(group: Group): boolean {
  const isOpen = (member: Member): boolean => {
    if (member === "any") return true;
    if ("name" in member) return false;
    const names = slotsOf(member).map(({ name }) => name);
    const { size } = new Set(names);
    return (size > 1 && (member.repeats || size < names.length)) || member.members.some(isOpen);
  };
  const verdict = verdicts.get(group) ?? isOpen(group);
  verdicts.set(group, verdict);
  return verdict;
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
