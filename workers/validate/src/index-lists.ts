import {
  childOf,
  type Limits,
  openPayload,
  type PayloadFile,
  textOf,
  UnreadableError,
  type XmlElement,
  XmlReader,
} from "@weibel/codec";
import { addListedPeople, listsWithoutPeople, PAGE, type Package } from "@weibel/ledger";
import { findAnySubtype, type Mention, parseAhvNumber } from "@weibel/rules";
import { describeError, errorCode, type Gateway } from "@weibel/runtime";

/**
 * Makes the people inside a package's big lists findable, ours as well as received ones. It reads the
 * archive after the package has been recorded, so that no delivery and no sending waits for it.
 */
export async function indexLists(gateway: Gateway, record: Package): Promise<void> {
  const { ledger, archive, config, log } = gateway;
  const packageId = record.id;
  const element = findAnySubtype(record.messageType ?? "")?.list?.element;
  if (!element) return;
  const lists = await listsWithoutPeople(ledger.db, packageId);
  if (lists.length === 0) return;

  /** Trying again would not mend these, and the mail itself has been dealt with. */
  const skipUnreadable = (error: unknown) => {
    if (!(error instanceof UnreadableError) && errorCode(error) !== "ENOENT") throw error;
    const cause = error instanceof UnreadableError ? error.fault.rule : describeError(error);
    log.warn({ packageId, error: cause }, "a list cannot be read, so search misses its people");
  };
  const payload = await openPayload(archive.dataPathOf(record), config.limits).catch(
    skipUnreadable,
  );
  if (!payload) return;
  try {
    const files = new Map(payload.messages.map((file) => [file.index, file]));
    for (const { id, entry } of lists) {
      const file = files.get(entry);
      if (!file) continue;
      await ledger
        .transaction(async (tx) => {
          for await (const people of peopleIn(file, element, config.limits)) {
            await addListedPeople(tx, id, people);
          }
        })
        .catch(skipUnreadable);
    }
  } finally {
    await payload.close();
  }
}

/** The person of each record, in chunks. The records have been checked before, and are not again. */
async function* peopleIn(file: PayloadFile, recordName: string, limits: Limits) {
  const people: Mention[] = [];
  const take = (element: XmlElement) => {
    if (element.name !== recordName) return false;
    // In a premium query, the record is the person.
    const person = childOf(element, "person") ?? element;
    people.push({
      vn: parseAhvNumber(textOf(person, "vn")?.replace(/^\s*\+?0*|\s+$/g, "") ?? ""),
      officialName: textOf(person, "officialName"),
      firstName: textOf(person, "firstName"),
    });
    return true;
  };
  const reader = new XmlReader({ limits, take });
  for await (const chunk of file.read()) {
    reader.write(chunk);
    if (people.length >= PAGE) yield people.splice(0);
  }
  reader.end();
  yield people;
}
