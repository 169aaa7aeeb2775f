/**
 * From a day on, one sedex id stands for another: after a merger, or under a new id (§3.2.10).
 * A partner that succeeds itself has begun its numbers anew (§4.3.5).
 */
export interface Succession {
  predecessor: string;
  successor: string;
  from: string;
}

/** Who is who among a book's partners on one day. */
export class Partners {
  readonly successions: readonly Succession[];
  readonly #inEffect: readonly Succession[];

  constructor(successions: readonly Succession[], day: string) {
    this.successions = successions.toSorted((a, b) => a.from.localeCompare(b.from));
    this.#inEffect = this.successions.filter(({ from }) => from <= day);
  }

  /** The id that answers for this one. */
  present(id: string): string {
    return this.#inEffect.reduce(
      (known, { predecessor, successor }) => (known === predecessor ? successor : known),
      id,
    );
  }

  /** This id, and all that the same partner answers for. */
  idsOf(id: string): string[] {
    const present = this.present(id);
    const former = this.#inEffect.map(({ predecessor }) => predecessor);
    return [...new Set([present, ...former.filter((other) => this.present(other) === present)])];
  }

  /**
   * The day since which this id's sequence numbers had run unbroken on `day`, or "" if they always
   * had. Numbers compare only within one era.
   */
  eraOf(id: string, day: string): string {
    const began = this.successions.findLast(
      ({ successor, from }) => successor === id && from <= day,
    );
    return began?.from ?? "";
  }
}
