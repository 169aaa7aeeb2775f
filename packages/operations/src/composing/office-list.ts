import { readFile } from "node:fs/promises";
import { collapse, openTable, readXml, SEDEX_ID, TableError, textOf } from "@weibel/codec";
import { errorCode, isExplained, OperatorError } from "@weibel/runtime";

/** An office as a list gives it, with the place to look if something is wrong with it. */
interface Listed {
  place: string;
  id: string | undefined;
  name: string | undefined;
}

// biome-ignore format: a table
const columns = {
  names: {
    id: ["sedexId", "sedex", "sedex-Nummer", "sedex-Adresse", "ID sedex", "identifiant sedex", "Teilnehmer-ID", "participantId"],
    name: ["longName", "Bezeichnung", "Stelle", "office", "Nom", "désignation", "Nome", "designazione", "ufficio"],
  },
  required: ["id", "name"],
};

/** Names by sedex id, from a table or from the sM-Client's list of participants. */
export async function readOfficeList(file: string): Promise<Map<string, string>> {
  const names = new Map<string, string>();
  try {
    for await (const listed of (await isXml(file)) ? participantsIn(file) : rowsIn(file)) {
      const [id, name] = entryOf(listed);
      // To choose one of two names might send a file to an office that the clerk did not mean.
      if ((names.get(id) ?? name) !== name)
        throw new TableError(`${listed.place}: ${id} has another name further up. Keep one.`);
      names.set(id, name);
    }
    if (names.size === 0) throw new TableError("It lists no office.");
    return names;
  } catch (error) {
    const cause = isExplained(error) ? error.message : errorCode(error);
    throw cause ? new OperatorError(`directory.offices: cannot read ${file}. ${cause}`) : error;
  }
}

function entryOf({ place, id: written = "", name = "" }: Listed): [id: string, name: string] {
  const id = written
    .trim()
    .replace(/^sedex:\/\//i, "")
    .replace(/[\p{Pd}−]/gu, "-");
  if (!SEDEX_ID.test(id)) {
    const advice = "A spreadsheet may have made a date of it, unless the column is text.";
    throw new TableError(`${place}: write a sedex id such as 6-012000-1. ${advice}`);
  }
  if (collapse(name) === "") throw new TableError(`${place}: ${id} has no name.`);
  return [id, collapse(name).normalize("NFC")];
}

async function isXml(file: string): Promise<boolean> {
  const head = (await readFile(file)).toString("latin1", 0, 1024);
  // Before the first tag there may be a byte-order mark, and the zero bytes of UTF-16.
  return /^[\s\0\xef\xbb\xbf\xfe\xff]*</.test(head);
}

async function* rowsIn(file: string): AsyncGenerator<Listed> {
  for await (const { row, cells } of (await openTable(file, columns)).rows)
    yield { place: `Row ${row}`, id: cells.id, name: cells.name };
}

async function* participantsIn(file: string): AsyncGenerator<Listed> {
  const { root } = readXml(await readFile(file), { qualified: true });
  if (root.name !== "participants")
    throw new TableError("Its root element is not participants, as in the sM-Client's list.");
  for (const [index, participant] of root.children.entries()) {
    yield {
      place: `Participant ${index + 1}`,
      id: participant.attributes?.sedexId,
      name: textOf(participant, "longName") ?? textOf(participant, "shortName"),
    };
  }
}
