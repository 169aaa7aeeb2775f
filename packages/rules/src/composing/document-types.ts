import { LANGUAGES, translate, words } from "@weibel/words";
import type { DocumentTable } from "../catalogue/message-type.js";
import { isWithin } from "../checks/documents.js";

/** By language. One that is missing falls back on another. */
export type Names = Readonly<Record<string, string | undefined>>;

/** The codes that have the same name as one in the catalogue of words. */
const NAMESAKES: Record<string, string[]> = {
  "01.01.01.02": ["01.03.01.02", "01.04.01.02"],
  "01.01.11.01": ["01.02.11.01", "01.03.11.01", "01.11.11.01", "01.12.11.01"],
  "01.01.12.01": ["01.02.12.01", "01.03.12.01", "01.11.12.01", "01.12.12.01"],
  "01.02.03.02": ["02.03", "02.03.04"],
  "01.02.03.09": ["03.08.06"],
  "02.07.13": ["03.08.03"],
};

const SPECIFIED = Object.entries(words.documentTypes).flatMap(([first, text]) => {
  const names = Object.fromEntries(LANGUAGES.map((each) => [each, translate(each, text)]));
  return [first, ...(NAMESAKES[first] ?? [])].map((code): [string, Names] => [code, names]);
});

/** The document types that have a name: those of the specifications, and the operator's. */
export class DocumentTypes {
  readonly #names: Map<string, Names>;

  constructor(added: Readonly<Record<string, Names>> = {}) {
    this.#names = new Map([...SPECIFIED, ...Object.entries(added)]);
  }

  get codes(): string[] {
    return [...this.#names.keys()].sort();
  }

  /** A name that several branches share has its branch in front: "AHV-Renten: Verfügung". */
  nameOf(code: string, language: string): string | undefined {
    const name = this.#ownName(code, language);
    if (name === undefined) return undefined;
    const scope = code.slice(0, 2);
    const isShared = [...this.#names.keys()].some(
      (other) =>
        other !== code && other.startsWith(scope) && this.#ownName(other, language) === name,
    );
    const branch = isShared ? this.#ownName(code.slice(0, 5), language) : undefined;
    return branch && branch !== name ? `${branch}: ${name}` : name;
  }

  #ownName(code: string, language: string): string | undefined {
    const names = this.#names.get(code) ?? {};
    return names[language] ?? Object.values(names)[0];
  }

  /** The codes that a message takes with no finding: those that may lead it, and the rest. */
  offeredFor(table: DocumentTable): { leading: string[]; others: string[] } {
    const { scope, leading: listed, required = [], optional = [], deeperLeading } = table;
    const inScope = this.codes.filter((code) => !scope || isWithin(code, [scope]));
    if (!listed) return { leading: [], others: inScope };
    const allowed = [...listed, ...required, ...optional];
    const leads = (code: string) =>
      deeperLeading ? isWithin(code, listed) : listed.includes(code);
    const fits = (code: string) =>
      isWithin(code, allowed) || (table.shallowerOthers && code === scope);
    return {
      leading: inScope.filter(leads),
      others: inScope.filter((code) => !leads(code) && fits(code)),
    };
  }
}
