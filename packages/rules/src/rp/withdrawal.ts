import { decreesOf, type Entry, LEGACY, type LedgerDecree, overlap, subjectOf } from "./decrees.js";

// One person's entries lean on each other: a stop on its decree, and a replacement on the stop that
// made room for it. These functions say what follows when some are taken out.

/** The chosen entries, and those of the `loose` ones that would then be about no decree. */
export function withDependents<Known extends Entry>(
  entries: readonly Known[],
  chosen: readonly Known[],
  loose: (entry: Known) => boolean,
): Known[] {
  const dependsOnChosen = (entry: Known) =>
    entry.kind !== "decree" && chosen.some((decree) => isAbout(entry, decree));
  return entries.filter(
    (entry) => chosen.includes(entry) || (loose(entry) && dependsOnChosen(entry)),
  );
}

function isAbout(entry: Entry, decree: Entry): boolean {
  if (decree.kind !== "decree" || decree.partnerId !== entry.partnerId) return false;
  const { decreeId } = decree.content;
  if (subjectOf(entry).decreeId !== decreeId) return false;
  return (
    decreeId !== LEGACY || entry.kind !== "stop" || overlap(entry.content.decree, decree.content)
  );
}

/** The decrees that would share a month with an older one without these entries, and do not now. */
export function crowdedWithout<Known extends Entry>(
  entries: readonly Known[],
  gone: readonly Known[],
): Known[] {
  const kept = entries.filter((entry) => !gone.includes(entry));
  const before = crowded(entries);
  return crowded(kept).filter((entry) => !before.includes(entry));
}

function crowded<Known extends Entry>(entries: readonly Known[]): Known[] {
  const decrees = decreesOf(entries);
  const standingOf = ({ kind, content, partnerId }: Entry): LedgerDecree | undefined =>
    decrees.find(
      (decree) =>
        kind === "decree" &&
        decree.partnerId === partnerId &&
        decree.decreeId === content.decreeId &&
        decree.beginMonth === content.beginMonth,
    );
  const standings = entries.map(standingOf);
  return entries.filter((_, index) => {
    const own = standings[index];
    return own && standings.slice(0, index).some((older) => older && overlap(older, own));
  });
}
