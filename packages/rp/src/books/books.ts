import { isTestId, SEDEX_ID } from "@weibel/codec";
import {
  type Book,
  booksOf,
  type Db,
  type JournalLine,
  lockBook,
  openBook,
  type RpRole,
} from "@weibel/ledger";
import {
  actingParticipant,
  idsOf,
  participantsFor,
  RuleRefusal,
  sendingFindings,
} from "@weibel/operations";
import { cantonInSedexId, fault, type RuleFault } from "@weibel/rules";
import { allParticipantsOf, type Config, type Gateway, type Participant } from "@weibel/runtime";
import { words } from "@weibel/words";

export const RP_ROLES = ["rp-agency", "insurer"] as const;

export interface Acting {
  /** The participant who acts, if there are several. */
  as?: string | undefined;
  /** Works on the test deliveries that a production participant has received. */
  test?: boolean | undefined;
}

export interface Changing extends Acting {
  /** Checks and counts, and writes nothing. */
  dryRun?: boolean | undefined;
  /** What the clerk calls the file, for the journal. */
  fileName?: string | undefined;
  /** Runs the work inside its transaction, where what it has changed can be read, or more be written. */
  around?: (<R>(tx: Db, book: Book, work: () => Promise<R>) => Promise<R>) | undefined;
}

export interface ActingBook extends Book {
  participant: Participant;
}

export async function actingBook(
  { config, ledger }: Gateway,
  { as, test = false }: Acting,
  roles: readonly RpRole[] = RP_ROLES,
): Promise<ActingBook> {
  const participant = actingParticipant(config, as, roles);
  const [role = "insurer"] = roles.filter((wanted) => participant.roles.includes(wanted));
  const { id } = participant;
  const book = await openBook(ledger.db, { participantId: id, role, test: test || isTestId(id) });
  return { ...book, participant };
}

export function booksFor({ config, ledger }: Gateway, { as }: Acting): Promise<Book[]> {
  return booksOf(ledger.db, idsOf(participantsFor(config, as)));
}

class DryRun<Result> extends Error {
  readonly result: Result;

  constructor(result: Result) {
    super("dry run");
    this.result = result;
  }
}

/** One transaction under the book's lock. A dry run does all the same work, and takes it back. */
export async function inBook<Result>(
  { ledger }: Gateway,
  book: Book,
  { dryRun, around }: Changing,
  work: (tx: Db) => Promise<Result>,
): Promise<Result> {
  let undone: DryRun<Result> | undefined;
  try {
    return await ledger.transaction(async (tx) => {
      await lockBook(tx, book);
      const result = await (around ? around(tx, book, () => work(tx)) : work(tx));
      if (!dryRun) return result;
      undone = new DryRun(result);
      throw undone;
    });
  } catch (error) {
    if (undone && error === undone) return undone.result;
    throw error;
  }
}

export function cantonOf(config: Config, agencyId: string): string | undefined {
  const offices = [...config.partners, ...allParticipantsOf(config)];
  const named = offices.find(({ id, canton }) => id === agencyId && canton);
  return named?.canton ?? cantonInSedexId(agencyId);
}

export function wantsSupplementaryData({ partners }: Config, agencyId: string): boolean {
  return partners.some(({ id, supplementaryData }) => id === agencyId && supplementaryData);
}

export function* checkPartner(book: Book, partnerId: string, path: string): Generator<RuleFault> {
  if (!SEDEX_ID.test(partnerId)) {
    yield fault("rp.partner", path, words.rpPartners.noSedexId);
  } else if (partnerId === book.participantId) {
    yield fault("rp.partner", path, words.rpPartners.ownId);
  } else if (isTestId(partnerId) !== isTestId(book.participantId)) {
    yield fault("header.test-mismatch", path, words.header.testMismatch);
  }
}

/** Where an office keeps a list of its partners, any other id is likely to be mistyped. */
export function* doubtPartner(config: Config, partnerId: string, path: string) {
  const offices = [...config.partners, ...allParticipantsOf(config)];
  if (config.partners.length === 0 || offices.some(({ id }) => id === partnerId)) return;
  yield fault("rp.partner-unlisted", path, words.rpDoubts.unlisted({ partnerId }));
}

export function refuseIfAny(faults: Iterable<RuleFault>): void {
  const findings = sendingFindings([...faults]);
  if (findings.length > 0) throw new RuleRefusal(findings);
}

export interface Correcting {
  tx: Db;
  book: Book;
  line: JournalLine;
}

export const fullName = ({
  officialName,
  firstName,
}: Partial<Record<"officialName" | "firstName", string | undefined>>) =>
  [officialName, firstName].filter(Boolean).join(", ");
