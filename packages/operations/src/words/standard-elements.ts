import { columnLabels } from "@weibel/rules";
import type { Phrases } from "./phrase.js";

const { vn, officialName, firstName, sex, dateOfBirth, street, houseNumber } = columnLabels;
const { town, swissZipCode } = columnLabels;

/**
 * Elements of the eCH standards, which mean the same in every type. Our words come before their
 * annotations, which are often notes to developers, such as "Neu als Pflichtfeld" for a name.
 */
// biome-ignore format: a table
export const standardElements: Phrases = {
  ...{ vn, officialName, firstName, sex, dateOfBirth, street, houseNumber, town, swissZipCode },
  oldVn: ["Alte AHV-Nummer", "Ancien numéro AVS", "Vecchio numero AVS", "Old AHV number"],
  addressLine1: ["Adresszusatz 1", "Complément d’adresse 1", "Complemento d’indirizzo 1", "Address line 1"],
  addressLine2: ["Adresszusatz 2", "Complément d’adresse 2", "Complemento d’indirizzo 2", "Address line 2"],
  dwellingNumber: ["Wohnungsnummer", "Numéro d’appartement", "Numero dell’appartamento", "Flat number"],
  postOfficeBoxNumber: ["Postfachnummer", "Numéro de case postale", "Numero della casella postale", "PO box number"],
  postOfficeBoxText: ["Postfachtext", "Texte de la case postale", "Testo della casella postale", "PO box text"],
  locality: ["Gebiet", "Région", "Regione", "Region"],
  swissZipCodeAddOn: ["PLZ-Zusatzziffer", "Chiffre complémentaire du NPA", "Cifra complementare del NPA", "Postcode add-on"],
  swissZipCodeId: ["PLZ-Ordnungsnummer", "Numéro d’ordre du NPA", "Numero d’ordine del NPA", "Postcode id"],
  foreignZipCode: ["Ausländische PLZ", "Code postal étranger", "Codice postale estero", "Foreign postcode"],
  ourBusinessReferenceId: ["Unsere Referenz", "Notre référence", "Nostro riferimento", "Our reference"],
  yourBusinessReferenceId: ["Referenz des Empfängers", "Référence du destinataire", "Riferimento del destinatario", "Recipient’s reference"],
  businessProcessId: ["Geschäftsfall-ID", "ID du cas", "ID del caso", "Case id"],
  referenceMessageId: ["ID der Bezugsmeldung", "ID du message de référence", "ID del messaggio di riferimento", "Id of the message referred to"],
  businessCaseClosed: ["Schliesst den Fall ab", "Clôt le cas", "Chiude il caso", "Closes the case"],
  responseExpected: ["Fachliche Quittung erwartet", "Quittance métier attendue", "Ricevuta applicativa attesa", "Event report expected"],
  action: ["Art der Meldung", "Genre de message", "Genere di messaggio", "Kind of message"],
  subject: ["Betreff", "Objet", "Oggetto", "Subject"],
  contactInformation: ["Kontakt für Rückfragen", "Contact pour les questions", "Contatto per domande", "Contact for questions"],
  declarationLocalReference: ["Kontakt für Rückfragen", "Contact pour les questions", "Contatto per domande", "Contact for questions"],
  documentType: ["Dokumenttyp", "Type de document", "Tipo di documento", "Document type"],
  documentDate: ["Dokumentdatum", "Date du document", "Data del documento", "Document date"],
  documentFormat: ["Dateiformat", "Format du fichier", "Formato del file", "File format"],
  pathFileName: ["Datei", "Fichier", "File", "File"],
};

/** The codes of eCH-0010, eCH-0011, eCH-0044 and eCH-0058, as `element value`. */
// biome-ignore format: a table
export const standardCodes: Phrases = {
  "sex 1": ["männlich", "masculin", "maschile", "male"],
  "sex 2": ["weiblich", "féminin", "femminile", "female"],
  "sex 3": ["unbestimmt", "indéterminé", "indeterminato", "undetermined"],
  "mrMrs 1": ["Frau", "Madame", "Signora", "Ms"],
  "mrMrs 2": ["Herr", "Monsieur", "Signor", "Mr"],
  "nationalityStatus 0": ["unbekannt", "inconnue", "sconosciuta", "unknown"],
  "nationalityStatus 1": ["staatenlos", "apatride", "apolide", "stateless"],
  "nationalityStatus 2": ["bekannt", "connue", "nota", "known"],
  "action 1": ["Neue Meldung", "Nouveau message", "Nuovo messaggio", "New message"],
  "action 3": ["Widerruf", "Révocation", "Revoca", "Recall"],
  "action 4": ["Korrektur", "Correction", "Correzione", "Correction"],
  "action 5": ["Anfrage", "Demande", "Richiesta", "Request"],
  "action 6": ["Antwort", "Réponse", "Risposta", "Answer"],
  "action 8": ["Negative Quittung", "Quittance négative", "Ricevuta negativa", "Negative report"],
  "action 9": ["Positive Quittung", "Quittance positive", "Ricevuta positiva", "Positive report"],
  "action 10": ["Weiterleitung", "Transfert", "Inoltro", "Forwarding"],
  "action 12": ["Mahnung", "Rappel", "Sollecito", "Reminder"],
};
