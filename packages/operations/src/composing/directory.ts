import { isTestId, SEDEX_ID } from "@weibel/codec";
import {
  checkRecipient,
  DocumentTypes,
  fault,
  idMeantBy,
  type MessageType,
  type Named,
  RECIPIENT,
} from "@weibel/rules";
import { allParticipantsOf, type Config, configuredName, describeError } from "@weibel/runtime";
import { words } from "@weibel/words";
import { knownRolesOf } from "../sending/known-roles.js";
import { readOfficeList } from "./office-list.js";

/** What became of reading the operator's list of offices. */
interface OfficeList {
  names: ReadonlyMap<string, string>;
  problem?: string;
}

const NO_LIST: OfficeList = { names: new Map() };

export const UNKNOWN_OFFICE = fault("send.recipient", RECIPIENT, words.sendRefusals.unknownOffice);

/** The names by which clerks know offices and document types. */
export class Directory {
  readonly documentTypes: DocumentTypes;
  /** Why the operator's list is missing here, if it could not be read. */
  readonly problem: string | undefined;
  readonly #config: Config;
  readonly #listed: OfficeList["names"];

  constructor(config: Config, { names, problem }: OfficeList) {
    this.documentTypes = new DocumentTypes(config.directory.documentTypes);
    this.problem = problem;
    this.#config = config;
    this.#listed = names;
  }

  /** The config's name comes before the list's. A test id goes by the name of its office. */
  nameOf(id: string): string | undefined {
    const configured = configuredName(this.#config, id);
    return configured ?? this.#listed.get(id) ?? this.#listed.get(id.replace(/^T/, ""));
  }

  /** Those on the sender's network, by name. */
  #reachableBy(senderId: string): Named[] {
    const configured = [...allParticipantsOf(this.#config), ...this.#config.partners];
    const ids = new Set([...configured.map(({ id }) => id), ...this.#listed.keys()]);
    return [...ids]
      .filter((id) => isTestId(id) === isTestId(senderId))
      .map((id) => ({ id, name: this.nameOf(id) }))
      .sort((a, b) => (a.name ?? a.id).localeCompare(b.name ?? b.id, "de"));
  }

  /** The offices that may get this type, as far as their roles are known. */
  recipientsOf(type: MessageType, from: string): Named[] {
    const knownRoles = knownRolesOf(this.#config);
    const isFit = ({ id: to }: Named) =>
      checkRecipient(type, { from, to, knownRoles }).every(({ rule }) => rule === "role.unknown");
    return this.#reachableBy(from).filter(isFit);
  }

  /** An office that may not get the type is found too, so that the refusal can say why. */
  recipientMeantBy(text: string, type: MessageType, from: string): string | undefined {
    return (
      idMeantBy(text, this.recipientsOf(type, from), SEDEX_ID) ??
      idMeantBy(text, this.#reachableBy(from), SEDEX_ID)
    );
  }
}

// Keyed by the section, which all views of one config share.
const reading = new WeakMap<Config["directory"], Promise<OfficeList>>();
const read = new WeakMap<Config["directory"], OfficeList>();

/** The list is read once in a process. One that cannot be read is tried again at the next call. */
export async function openDirectory(config: Config): Promise<Directory> {
  const { directory } = config;
  const list = reading.get(directory) ?? readList(directory);
  reading.set(directory, list);
  return new Directory(config, await list);
}

async function readList(directory: Config["directory"]): Promise<OfficeList> {
  if (directory.offices === undefined) return NO_LIST;
  const list = await readOfficeList(directory.offices).then(
    (names): OfficeList => ({ names }),
    (error: unknown) => ({ ...NO_LIST, problem: describeError(error) }),
  );
  read.set(directory, list);
  if (list.problem) reading.delete(directory);
  return list;
}

/** For pages, which never wait for a name: until the list is read, they have the config's. */
export function directoryAtHand(config: Config): Directory {
  const list = read.get(config.directory);
  if (!list) void openDirectory(config);
  return new Directory(config, list ?? NO_LIST);
}
