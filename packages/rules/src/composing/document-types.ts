import type { DocumentTable } from "../catalogue/message-type.js";
import { isWithin } from "../checks/documents.js";

// The specifications name only the document types that their own messages use, each in German or
// in French. The other languages are our translation.

/** By language. One that is missing falls back on another. */
export type Names = Readonly<Record<string, string | undefined>>;

type Row = readonly [codes: string, de: string, fr: string, it: string, en: string];

// biome-ignore format: a table
const TABLE: readonly Row[] = [
  ["01", "Dokument der Ausgleichskasse", "Document de la caisse de compensation", "Documento della cassa di compensazione", "Document of the compensation fund"],
  ["01.01", "Allgemein/Sonstiges", "Généralités/divers", "Generale/altro", "General/other"],
  ["01.01.01.01", "Anforderung der Abtretung", "Demande de cession", "Richiesta di cessione", "Request for the transfer"],
  ["01.01.01.02 01.03.01.02 01.04.01.02", "Abtretungs-/Übermittlungsschreiben", "Lettre de cession/transmission", "Lettera di cessione/trasmissione", "Letter of transfer"],
  ["01.01.11.01 01.02.11.01 01.03.11.01 01.11.11.01 01.12.11.01", "Domizilwechsel CH/Ausland", "Changement de domicile CH/étranger", "Cambio di domicilio CH/estero", "Change of residence, Switzerland/abroad"],
  ["01.01.12.01 01.02.12.01 01.03.12.01 01.11.12.01 01.12.12.01", "Korrespondenz divers", "Correspondance diverse", "Corrispondenza varia", "Other correspondence"],
  ["01.02.03.02 02.03 02.03.04", "Verfügung", "Décision", "Decisione", "Decision"],
  ["01.02.03.09 03.08.06", "Taggeldabrechnung", "Décompte d’indemnités journalières", "Conteggio delle indennità giornaliere", "Daily-allowance statement"],
  ["01.03", "IV-Renten", "Rentes AI", "Rendite AI", "IV pensions"],
  ["01.04", "AHV-Renten", "Rentes AVS", "Rendite AVS", "AHV pensions"],
  ["01.10.11", "Mutation IPV", "Mutation RIP", "Mutazione RIP", "Change of premium reduction"],
  ["01.11", "HE IV", "API AI", "AGI AI", "IV helplessness allowance"],
  ["01.12", "HE AHV", "API AVS", "AGI AVS", "AHV helplessness allowance"],
  ["02", "Dokument der IV-Stelle", "Document de l’office AI", "Documento dell’ufficio AI", "Document of the IV office"],
  ["02.01", "Anmeldung", "Demande", "Richiesta", "Application"],
  ["02.02", "Abklärung", "Instruction", "Accertamento", "Investigation"],
  ["02.03.04.01", "Verfügung IVST", "Décision office AI", "Decisione dell’ufficio AI", "Decision of the IV office"],
  ["02.03.04.01.01", "IV-Verfügung Rente", "Décision AI rente", "Decisione AI sulla rendita", "IV decision on a pension"],
  ["02.03.05", "Mitteilung", "Communication", "Comunicazione", "Notification"],
  ["02.04.01", "Amtlich", "Officialisé", "Ufficiale", "Official"],
  ["02.05", "Rechtsverfahren", "Procédures juridiques", "Procedure giuridiche", "Legal proceedings"],
  ["02.06", "Regress", "Recours contre tiers", "Regresso", "Recourse against third parties"],
  ["02.07", "Eingliederung", "Réadaptation", "Integrazione", "Integration"],
  ["02.07.02", "Berichte", "Rapports", "Rapporti", "Reports"],
  ["02.07.02.01", "Zwischenbericht", "Rapport intermédiaire", "Rapporto intermedio", "Interim report"],
  ["02.07.02.02", "Schlussbericht", "Rapport final", "Rapporto finale", "Final report"],
  ["02.07.08", "Überwachungsauftrag", "Demande de surveillance", "Mandato di sorveglianza", "Supervision order"],
  ["02.07.11", "Delegation Massnahmen", "Délégation mesures", "Delega dei provvedimenti", "Delegation of measures"],
  ["02.07.13 03.08.03", "Korrespondenz", "Correspondance", "Corrispondenza", "Correspondence"],
  ["02.08", "Allgemeines", "En général", "In generale", "General"],
  ["02.08.01.03", "Aktenabtretung", "Cession du dossier", "Cessione degli atti", "Transfer of files"],
  ["02.08.01.03.01", "Anforderung von IV-Akten", "Demande du dossier AI", "Richiesta degli atti AI", "Request for IV files"],
  ["02.08.03.02.04", "Fremdakten Suva", "Dossier de tiers Suva", "Atti di terzi Suva", "Suva’s files"],
  ["02.08.03.02.04.01", "Unfallschein Suva", "Feuille-accident Suva", "Certificato d’infortunio Suva", "Suva’s accident certificate"],
  ["02.08.05.05", "Mutationsmeldung", "Avis de mutation", "Avviso di mutazione", "Notice of a change"],
  ["02.08.05.11", "Korrespondenz allgemein", "Correspondance générale", "Corrispondenza generale", "General correspondence"],
  ["03", "Dokument der Unfallversicherung", "Document de l’assurance-accidents", "Documento dell’assicurazione infortuni", "Document of the accident insurer"],
];

const SPECIFIED = TABLE.flatMap(([codes, de, fr, it, en]) =>
  codes.split(" ").map((code): [string, Names] => [code, { de, fr, it, en }]),
);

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
