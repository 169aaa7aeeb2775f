import { type Language, type Phrase, translate } from "@weibel/operations";
import type { Omission } from "./child/protocol.js";

export type Say = (phrase: Phrase) => string;

export function sayIn(language: Language): Say {
  return (phrase) => translate(language, phrase);
}

/** A day or a month as Swiss offices write it. Any other text stays as it is. */
export function day(text: string): string {
  return /^\d{4}-\d\d(-\d\d)?$/.test(text) ? text.split("-").reverse().join(".") : text;
}

// biome-ignore format: a table
export const words = {
  person: ["Person", "Personne", "Persona", "Person"],
  address: ["Adresse", "Adresse", "Indirizzo", "Address"],
  message: ["Meldung", "Message", "Messaggio", "Message"],
  type: ["Meldungstyp", "Type de message", "Tipo di messaggio", "Message type"],
  firstSender: ["Ursprünglicher Absender", "Expéditeur initial", "Mittente originario", "Original sender"],
  received: ["Eingegangen", "Reçu le", "Ricevuto il", "Received"],
  created: ["Erstellt", "Créé le", "Creato il", "Created"],
  subject: ["Betreff", "Objet", "Oggetto", "Subject"],
  comment: ["Bemerkung", "Remarque", "Osservazione", "Comment"],
  contact: ["Kontakt", "Contact", "Contatto", "Contact"],
  ourReference: ["Referenz des Absenders", "Référence de l’expéditeur", "Riferimento del mittente", "Sender’s reference"],
  yourReference: ["Referenz des Empfängers", "Référence du destinataire", "Riferimento del destinatario", "Recipient’s reference"],
  records: ["Datensätze (nicht gedruckt)", "Enregistrements (non imprimés)", "Record (non stampati)", "Records (not printed)"],
  content: ["Inhalt", "Contenu", "Contenuto", "Content"],
  shortened: ["Der weitere Inhalt steht nur im Original.", "La suite ne figure que dans l’original.", "Il seguito figura solo nell’originale.", "The rest is only in the original."],
  yes: ["Ja", "Oui", "Sì", "Yes"],
  no: ["Nein", "Non", "No", "No"],
  test: ["Testmeldung", "Message de test", "Messaggio di test", "Test delivery"],
  rejected: ["Diese Meldung wurde zurückgewiesen.", "Ce message a été rejeté.", "Questo messaggio è stato respinto.", "This message was rejected."],
  duplicate: ["Diese Meldung ist ein Duplikat.", "Ce message est un doublon.", "Questo messaggio è un duplicato.", "This message is a duplicate."],
  unchecked: ["Der Inhalt wurde nicht gelesen und steht nur im Original.", "Le contenu n’a pas été lu et ne figure que dans l’original.", "Il contenuto non è stato letto e figura solo nell’originale.", "The content was not read, and is only in the original."],
  documents: ["Dokumente", "Documents", "Documenti", "Documents"],
  leading: ["Leitdokument", "Document principal", "Documento principale", "Leading document"],
  unlisted: ["Weitere Datei des Pakets", "Autre fichier du paquet", "Altro file del pacchetto", "A further file of the package"],
  page: ["Seite", "Page", "Pagina", "Page"],
  pageOf: ["Seite {page} von {pages}", "Page {page} sur {pages}", "Pagina {page} di {pages}", "Page {page} of {pages}"],
  incomplete: ["Nicht vollständig wiedergegeben", "Non reproduit intégralement", "Non riprodotto integralmente", "Not shown in full"],
  notShown: ["An dieser Stelle fehlt ein Dokument oder ein Teil davon.", "Il manque ici un document ou une partie de celui-ci.", "Qui manca un documento o una sua parte.", "A document, or a part of one, is missing here."],
  original: ["Das Original liegt unverändert bei der Meldung.", "L’original est joint au message, inchangé.", "L’originale è allegato al messaggio, invariato.", "The original is kept with the message, unchanged."],
  file: ["Datei", "Fichier", "File", "File"],
} satisfies Record<string, Phrase>;

// biome-ignore format: a table
export const omissionWords = {
  missing: ["Die Datei ist nicht im Paket enthalten.", "Le fichier ne se trouve pas dans le paquet.", "Il file non si trova nel pacchetto.", "The file is not in the package."],
  format: ["Dieses Dateiformat kann nicht dargestellt werden.", "Ce format de fichier ne peut pas être affiché.", "Questo formato di file non può essere visualizzato.", "This file format cannot be shown."],
  damaged: ["Die Datei ist beschädigt oder unvollständig.", "Le fichier est endommagé ou incomplet.", "Il file è danneggiato o incompleto.", "The file is damaged or incomplete."],
  protected: ["Die Datei ist mit einem Passwort geschützt.", "Le fichier est protégé par un mot de passe.", "Il file è protetto da una password.", "The file is locked with a password."],
  size: ["Die zulässige Grösse ist überschritten.", "La taille admise est dépassée.", "La dimensione ammessa è superata.", "The size limit is exceeded."],
  pages: ["Die zulässige Seitenzahl ist erreicht.", "Le nombre de pages admis est atteint.", "Il numero di pagine ammesso è raggiunto.", "The page limit is reached."],
  time: ["Die Darstellung hat zu lange gedauert.", "L’affichage a pris trop de temps.", "La visualizzazione ha richiesto troppo tempo.", "It took too long to show."],
} satisfies Record<Omission, Phrase>;
