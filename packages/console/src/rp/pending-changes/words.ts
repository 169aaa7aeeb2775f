import type { Phrases } from "@weibel/operations";
import { type ACT_COUNTS, listLabels, type OrderAct } from "@weibel/rp";

// biome-ignore format: a table
export const actTitles = {
  "import-decrees": ["Verfügungen importieren", "Importer des décisions", "Importa decisioni", "Import decrees"],
  "import-stops": ["Stopps importieren", "Importer des interruptions", "Importa interruzioni", "Import stops"],
  "query-premiums": ["Tarifprämien nach Liste anfragen", "Demander les primes d’une liste", "Richiedi i premi di un elenco", "Ask for a list’s premiums"],
  "query-all-premiums": ["Alle Tarifprämien anfragen", "Demander toutes les primes", "Richiedi tutti i premi", "Ask for all premiums"],
  "take-over-billed": ["Abgerechnetes übernehmen", "Reprendre les montants décomptés", "Riprendi gli importi conteggiati", "Take over what was billed"],
  withdraw: ["Zurückziehen", "Retirer", "Ritira", "Withdraw"],
  "withdraw-import": ["Buchung zurückziehen", "Retirer l’écriture", "Ritira la registrazione", "Withdraw a journal line"],
  query: ["Versicherungsverhältnisse anfragen", "Demander des rapports d’assurance", "Richiedi rapporti assicurativi", "Ask insurers about people"],
  "import-insured": ["Versicherte importieren", "Importer des personnes assurées", "Importa persone assicurate", "Import the insured"],
  "import-answers": ["Antworten importieren", "Importer des réponses", "Importa risposte", "Import answers"],
  "take-over": ["Bestehende Verfügungen übernehmen", "Reprendre des décisions existantes", "Riprendi decisioni esistenti", "Take over existing decrees"],
  issue: ["Neu verfügen", "Rendre une nouvelle décision", "Emetti una nuova decisione", "Issue a new decree"],
  replace: ["Ersetzen", "Remplacer", "Sostituisci", "Replace"],
  stop: ["Stoppen", "Interrompre", "Interrompi", "Stop"],
  answer: ["Beantworten", "Répondre", "Rispondi", "Answer"],
} satisfies Phrases<OrderAct>;

// biome-ignore format: a table
export const actPurposes = {
  "import-decrees": ["Eine Zeile ist eine Person. Die Verfügungen gehen mit dem nächsten Tageslauf an die Versicherer.", "Une ligne est une personne. Les décisions partent aux assureurs avec le prochain traitement.", "Una riga è una persona. Le decisioni vanno agli assicuratori con la prossima elaborazione.", "One row is one person. The decrees go to the insurers with the next run."],
  "import-stops": ["Eine Zeile nennt den «Stoppmonat» oder sagt bei «Annullieren» Ja. Ohne AHV-Nummer gilt sie für alle Personen der Verfügung.", "Une ligne donne le « Mois d’arrêt » ou dit oui sous « Annuler ». Sans numéro AVS, elle vaut pour toutes les personnes de la décision.", "Una riga indica il «Mese di stop» o dice sì sotto «Annullare». Senza numero AVS vale per tutte le persone della decisione.", "A row gives the “Stop month”, or says yes under “Annul”. Without an AHV number it holds for everyone under the decree."],
  "query-premiums": ["Jeder Versicherer erhält sofort eine Anfrage zu den Personen der Tabelle.", "Chaque assureur reçoit aussitôt une demande sur les personnes du tableau.", "Ogni assicuratore riceve subito una richiesta sulle persone della tabella.", "Each insurer gets one query about the table’s people, at once."],
  "query-all-premiums": ["Jeder Versicherer erhält sofort eine Anfrage zu allen Personen des Kantons.", "Chaque assureur reçoit aussitôt une demande sur toutes les personnes du canton.", "Ogni assicuratore riceve subito una richiesta su tutte le persone del Cantone.", "Each insurer gets one query about all of the canton’s people, at once."],
  "take-over-billed": ["Für das, was vor Weibel abgerechnet wurde: eine Tabelle oder eine Jahresrechnung als XML oder ZIP. Es wird nichts gesendet.", "Pour ce qui a été décompté avant Weibel : un tableau, ou un décompte annuel en XML ou ZIP. Rien n’est envoyé.", "Per ciò che è stato conteggiato prima di Weibel: una tabella, o un conteggio annuale in XML o ZIP. Non viene inviato nulla.", "For what was billed before Weibel: a table, or an annual statement as XML or zip. Nothing is sent."],
  withdraw: ["Was der Partner zu dieser Verfügung nicht erhalten hat, wird zurückgenommen: die Verfügung selbst und ihre Stopps. Was gesendet ist, bleibt.", "Ce que le partenaire n’a pas reçu de cette décision est repris : la décision elle-même et ses interruptions. Ce qui est envoyé reste.", "Ciò che il partner non ha ricevuto di questa decisione è ritirato: la decisione stessa e le sue interruzioni. Ciò che è inviato resta.", "What the partner has not received of this decree is taken back: the decree itself, and its stops. What has been sent stays."],
  "withdraw-import": ["Was diese Buchung erfasst hat, wird zurückgenommen. Was schon gesendet ist, bleibt.", "Ce que cette écriture a enregistré est repris. Ce qui est déjà envoyé reste.", "Ciò che questa registrazione ha inserito è ritirato. Ciò che è già inviato resta.", "What this line has recorded is taken back. What has been sent already stays."],
  query: ["Jeder Versicherer wird mit dem nächsten Tageslauf nach jeder Person gefragt.", "Chaque assureur est interrogé sur chaque personne lors du prochain traitement.", "Ogni assicuratore è interpellato su ogni persona con la prossima elaborazione.", "Each insurer is asked about each person with the next run."],
  "import-insured": ["Die Tabelle ergänzt den Versichertenbestand. Änderungen gehen als Mutationen an die Kantone.", "Le tableau complète l’effectif des assurés. Les changements partent aux cantons comme mutations.", "La tabella completa l’effettivo degli assicurati. Le modifiche vanno ai Cantoni come mutazioni.", "The table is laid over the register. Changes go to the cantons as mutations."],
  "import-answers": ["Eine Zeile beantwortet eine Meldung. Eine Antwort lässt sich nicht mehr ändern.", "Une ligne répond à un message. Une réponse ne peut plus être modifiée.", "Una riga risponde a un messaggio. Una risposta non può più essere modificata.", "One row answers one message. An answer cannot be changed."],
  "take-over": ["Für Verfügungen, die beide Seiten schon kennen. Es wird nichts gesendet.", "Pour les décisions que les deux parties connaissent déjà. Rien n’est envoyé.", "Per le decisioni che entrambe le parti conoscono già. Non viene inviato nulla.", "For decrees that both sides have already. Nothing is sent."],
  issue: ["Die Verfügung geht mit dem nächsten Tageslauf an den Versicherer.", "La décision part à l’assureur avec le prochain traitement.", "La decisione va all’assicuratore con la prossima elaborazione.", "The decree goes to the insurer with the next run."],
  replace: ["Was der neuen Verfügung im Weg steht, wird auf den Vormonat gestoppt.", "Ce qui fait obstacle à la nouvelle décision est interrompu au mois précédent.", "Ciò che ostacola la nuova decisione è interrotto al mese precedente.", "What is in the new decree’s way is stopped as of the month before."],
  stop: ["Ein Stopp verkürzt oder annulliert die Verfügung. Verlängern kann er sie nicht.", "Une interruption raccourcit ou annule la décision. Elle ne peut pas la prolonger.", "Un’interruzione accorcia o annulla la decisione. Non può prolungarla.", "A stop shortens or annuls the decree. It cannot extend it."],
  answer: ["Die Antwort geht mit dem nächsten Tageslauf an den Kanton und lässt sich nicht mehr ändern.", "La réponse part au canton avec le prochain traitement et ne peut plus être modifiée.", "La risposta va al Cantone con la prossima elaborazione e non può più essere modificata.", "The answer goes to the canton with the next run, and cannot be changed."],
} satisfies Phrases<OrderAct>;

// biome-ignore format: a table
export const countLabels = {
  rows: ["Zeilen", "Lignes", "Righe", "Rows"],
  issued: ["Neue Verfügungen", "Nouvelles décisions", "Nuove decisioni", "New decrees"],
  stopped: ["Stopps", "Interruptions", "Interruzioni", "Stops"],
  takenOver: ["Übernommene Verfügungen", "Décisions reprises", "Decisioni riprese", "Decrees taken over"],
  billed: ["Abgerechnete Personenjahre", "Années-personnes décomptées", "Anni-persona conteggiati", "Person years billed"],
  corrected: ["Berichtigt", "Rectifiées", "Rettificate", "Corrected"],
  withdrawn: ["Zurückgezogen", "Retirées", "Ritirate", "Withdrawn"],
  sent: ["Gesendet, bleibt bestehen", "Envoyées, restent valables", "Inviate, restano valide", "Sent, and staying"],
  queued: ["Anfragen", "Demandes", "Richieste", "Queries"],
  added: ["Neue Personen", "Nouvelles personnes", "Nuove persone", "New people"],
  changed: ["Geänderte Personen", "Personnes modifiées", "Persone modificate", "Changed people"],
  mutations: ["Mutationen", "Mutations", "Mutazioni", "Mutations"],
  answered: ["Antworten", "Réponses", "Risposte", "Answers"],
  unchanged: ["Unverändert", "Sans changement", "Senza modifiche", "Unchanged"],
} satisfies Phrases<(typeof ACT_COUNTS)[number]>;

// biome-ignore format: a table
export const orderWords = {
  steps: ["Schritte", "Étapes", "Fasi", "Steps"],
  enter: ["Erfassen", "Saisir", "Inserisci", "Enter"],
  check: ["Prüfen", "Vérifier", "Verifica", "Check"],
  confirm: ["Bestätigen", "Confirmer", "Conferma", "Confirm"],
  cancel: ["Abbrechen", "Abandonner", "Abbandona", "Cancel"],
  change: ["Angaben ändern", "Modifier la saisie", "Modifica i dati", "Change the entries"],
  entries: ["Angaben", "Saisie", "Dati", "Entries"],
  checking: ["Der Probelauf läuft", "Essai en cours", "Prova in corso", "The dry run is under way"],
  carryingOut: ["Wird ausgeführt", "Exécution en cours", "Esecuzione in corso", "Being carried out"],
  dryRun: ["Ergebnis des Probelaufs", "Résultat de l’essai", "Esito della prova", "Result of the dry run"],
  notYet: ["Noch ist nichts geändert. Das geschieht, wenn Sie bestätigen:", "Rien n’est encore modifié. Voici ce qui se passe si vous confirmez :", "Nulla è ancora modificato. Ecco cosa succede con la conferma:", "Nothing has changed yet. This is what happens if you confirm:"],
  noChange: ["Das ändert nichts: Alles ist schon so erfasst.", "Cela ne change rien : tout est déjà enregistré ainsi.", "Non cambia nulla: tutto è già registrato così.", "This changes nothing: it is all on record already."],
  toConfirm: ["Zu bestätigen", "À confirmer", "Da confermare", "To confirm"],
  done: ["Ausgeführt", "Exécuté", "Eseguito", "Carried out"],
  recorded: ["Alles ist verbucht. Was zu senden ist, geht mit dem nächsten Tageslauf hinaus.", "Tout est enregistré. Ce qui est à envoyer part avec le prochain traitement.", "Tutto è registrato. Ciò che va inviato parte con la prossima elaborazione.", "It is all recorded. What is to be sent goes out with the next run."],
  queried: ["Die Anfragen sind auf dem Weg zu den Versicherern.", "Les demandes sont en route vers les assureurs.", "Le richieste sono in viaggio verso gli assicuratori.", "The queries are on their way to the insurers."],
  concerned: ["Betroffene Personen", "Personnes concernées", "Persone interessate", "People concerned"],
  annulAll: ["Ganze Verfügung annullieren", "Annuler toute la décision", "Annulla l’intera decisione", "Annul the whole decree"],
  refused: ["Bitte korrigieren", "À corriger", "Da correggere", "Please correct this"],
  nothingChanged: ["Es wurde nichts geändert.", "Rien n’a été modifié.", "Nulla è stato modificato.", "Nothing was changed."],
  brokeOff: ["Abgebrochen", "Interrompu", "Interrotto", "Broken off"],
  allOrNothing: ["Es wurde alles oder nichts verbucht. Prüfen Sie nochmals: Verfügungen, Stopps und Personen, die schon verbucht sind, zählen als unverändert.", "Tout ou rien a été enregistré. Vérifiez à nouveau : les décisions, interruptions et personnes déjà enregistrées comptent comme sans changement.", "È stato registrato tutto o nulla. Verificare di nuovo: le decisioni, interruzioni e persone già registrate contano come senza modifiche.", "All or nothing was recorded. Check again: decrees, stops and people that are on record count as unchanged."],
  row: ["Zeile", "Ligne", "Riga", "Row"],
  column: ["Spalte", "Colonne", "Colonna", "Column"],
  finding: ["Befund", "Constat", "Rilievo", "Finding"],
  findings: ["Befunde", "Constats", "Rilievi", "Findings"],
  columns: ["Excel (.xlsx), CSV oder JSON Lines, mit mindestens diesen Spalten: {columns}.", "Excel (.xlsx), CSV ou JSON Lines, avec au moins ces colonnes : {columns}.", "Excel (.xlsx), CSV o JSON Lines, con almeno queste colonne: {columns}.", "Excel (.xlsx), CSV or JSON Lines, with at least these columns: {columns}."],
  kept: ["Ohne neue Datei wird «{name}» nochmals geprüft.", "Sans nouveau fichier, « {name} » est vérifié à nouveau.", "Senza un nuovo file, «{name}» è verificato di nuovo.", "Without a new file, “{name}” is checked again."],
  tooLarge: ["Die Datei ist grösser als erlaubt.", "Le fichier dépasse la taille admise.", "Il file supera la dimensione ammessa.", "The file is larger than allowed."],
  toTimeline: ["Zur Zeitachse", "Vers la chronologie", "Vai alla linea del tempo", "To the timeline"],
  toOverview: ["Zur Prämienverbilligung", "Vers la réduction des primes", "Vai alla riduzione dei premi", "To premium reduction"],
  rejection: ["Bei einer Rückweisung", "En cas de rejet", "In caso di rifiuto", "For a rejection"],
  insuranceData: ["Versicherungsdaten, falls sie nicht aus dem Bestand kommen", "Données d’assurance, si elles ne viennent pas de l’effectif", "Dati assicurativi, se non provengono dall’effettivo", "Insurance data, unless it comes from the register"],
} satisfies Phrases;

// biome-ignore format: a table
export const choiceLabels = {
  male: ["Männlich", "Masculin", "Maschile", "Male"],
  female: ["Weiblich", "Féminin", "Femminile", "Female"],
  confirm: ["Bestätigung", "Confirmation", "Conferma", "Confirmation"],
  reject: ["Rückweisung", "Rejet", "Rifiuto", "Rejection"],
  insured: ["Bei uns versichert", "Assurance chez nous", "Assicurazione presso di noi", "Insured with us"],
  stranger: ["Nicht bei uns versichert", "Pas d’assurance chez nous", "Nessuna assicurazione presso di noi", "Not insured with us"],
} satisfies Phrases;

/** Every column of a table and every field of a form. */
// biome-ignore format: a table
export const fieldLabels = {
  ...listLabels,
  file: ["Datei", "Fichier", "File", "File"],
  request: ["Meldung", "Message", "Messaggio", "Message"],
  requestedStop: ["Gestoppt auf", "Interruption au", "Interruzione al", "Stopped as of"],
  addressLine1: ["Adresszusatz 1", "Complément d’adresse 1", "Complemento d’indirizzo 1", "Address line 1"],
  addressLine2: ["Adresszusatz 2", "Complément d’adresse 2", "Complemento d’indirizzo 2", "Address line 2"],
  foreignZipCode: ["Ausländische Postleitzahl", "Code postal étranger", "Codice postale estero", "Foreign postcode"],
  lastBusinessProcessId: ["Letzte Laufnummer", "Dernier numéro d’ordre", "Ultimo numero progressivo", "Last sequence number"],
  premiumGroup: ["Tarifgruppe", "Groupe tarifaire", "Gruppo tariffario", "Premium group"],
  bonus: ["Bonusprodukt", "Produit avec bonus", "Prodotto con bonus", "Bonus product"],
  premiumAge: ["Tarifaltersgruppe", "Groupe d’âge tarifaire", "Gruppo d’età tariffario", "Age group"],
  premiumCountry: ["Tarifland", "Pays tarifaire", "Paese tariffario", "Premium country"],
  premiumZoneCH: ["Tarifzone", "Zone tarifaire", "Zona tariffaria", "Premium zone"],
  premiumZoneForeign: ["Tarifzone im Ausland", "Zone tarifaire à l’étranger", "Zona tariffaria all’estero", "Premium zone abroad"],
  premiumRegionCH: ["Tarifregion", "Région tarifaire", "Regione tariffaria", "Premium region"],
  premiumRegionForeign: ["Tarifregion im Ausland", "Région tarifaire à l’étranger", "Regione tariffaria all’estero", "Premium region abroad"],
  endReason: ["Grund des Vertragsendes", "Motif de la fin du contrat", "Motivo della fine del contratto", "Reason for the end"],
  previousInsurance: ["Vorversicherer", "Assureur précédent", "Assicuratore precedente", "Previous insurer"],
  startDelay: ["Verschobener Versicherungsbeginn", "Début d’assurance reporté", "Inizio dell’assicurazione differito", "Start put off"],
  suspensionBegin: ["Beginn der Sistierung", "Début de la suspension", "Inizio della sospensione", "Suspension begins"],
  suspensionEnd: ["Ende der Sistierung", "Fin de la suspension", "Fine della sospensione", "Suspension ends"],
  to: ["Versicherer", "Assureurs", "Assicuratori", "Insurers"],
  billedThrough: ["Abgerechnet bis und mit Jahr", "Décompté jusqu’à l’année", "Conteggiato fino all’anno", "Billed through the year"],
  correct: ["Grund der Berichtigung", "Motif de la rectification", "Motivo della rettifica", "Reason for correcting"],
  importId: ["Nummer im Journal", "Numéro dans le journal", "Numero nel giornale", "Number in the journal"],
  journalKind: ["Buchung", "Écriture", "Registrazione", "Journal line"],
  bookedAt: ["Verbucht am", "Enregistré le", "Registrato il", "Recorded on"],
  everyone: ["Für alle Personen mit dieser Verfügungs-ID", "Pour toutes les personnes avec cet ID de décision", "Per tutte le persone con questo ID della decisione", "For everyone under this decree id"],
  replace: ["Bisheriges ersetzen", "Remplacer l’existant", "Sostituisci l’esistente", "Replace what is there"],
} satisfies Phrases;

export type FieldName = keyof typeof fieldLabels;

// biome-ignore format: a table
export const hints = {
  month: ["Monat und Jahr, z. B. 01.2026", "Mois et année, p. ex. 01.2026", "Mese e anno, p. es. 01.2026", "Month and year, such as 01.2026"],
  day: ["Ein Datum, z. B. 31.12.2026", "Une date, p. ex. 31.12.2026", "Una data, p. es. 31.12.2026", "A date, such as 31.12.2026"],
  francs: ["Franken und Rappen, z. B. 105.25", "Francs et centimes, p. ex. 105.25", "Franchi e centesimi, p. es. 105.25", "Francs and centimes, such as 105.25"],
  vn: ["13 Ziffern, beginnend mit 756", "13 chiffres, commençant par 756", "13 cifre, che iniziano con 756", "13 digits that begin with 756"],
  yesOrNo: ["Ja oder Nein", "Oui ou non", "Sì o no", "Yes or no"],
  sex: ["m oder w", "m ou f", "m o f", "m or f"],
  sedexId: ["sedex-ID, z. B. 7-27-1", "ID sedex, p. ex. 7-27-1", "ID sedex, p. es. 7-27-1", "A sedex id, such as 7-27-1"],
  bagNumber: ["BAG-Nummer, z. B. 01562", "Numéro OFSP, p. ex. 01562", "Numero UFSP, p. es. 01562", "The BAG number, such as 01562"],
  decreeId: ["Bis 30 Buchstaben, Ziffern, _ - oder .", "Jusqu’à 30 lettres, chiffres, _ - ou .", "Fino a 30 lettere, cifre, _ - o .", "Up to 30 letters, digits, _ - or ."],
  newId: ["Eine, die diese Person noch nie hatte", "Un ID que cette personne n’a jamais eu", "Un ID che questa persona non ha mai avuto", "One that this person has never had"],
  stopMonth: ["Der letzte Monat, der bleibt, z. B. 09.2026", "Le dernier mois qui reste, p. ex. 09.2026", "L’ultimo mese che resta, p. es. 09.2026", "The last month that stays, such as 09.2026"],
  to: ["sedex-IDs mit Kommas. Leer: alle Partner mit BAG-Nummer", "ID sedex séparés par des virgules. Vide : tous les partenaires avec un numéro OFSP", "ID sedex separati da virgole. Vuoto: tutti i partner con numero UFSP", "sedex ids with commas. Empty: all partners with a BAG number"],
  billedThrough: ["Ohne Jahr verrechnet die erste Jahresrechnung alle Monate.", "Sans année, le premier décompte annuel facture tous les mois.", "Senza anno, il primo conteggio annuale fattura tutti i mesi.", "Without a year, the first statement bills all months."],
  year: ["Das Jahr der Prämie, z. B. 2027", "L’année de la prime, p. ex. 2027", "L’anno del premio, p. es. 2027", "The year of the premium, such as 2027"],
  previousVn: ["Nur wenn die AHV-Nummer gewechselt hat", "Seulement si le numéro AVS a changé", "Solo se il numero AVS è cambiato", "Only if the AHV number has changed"],
  reason: ["Er bleibt im Journal. Nennen Sie keine Namen.", "Il reste dans le journal. Ne citez aucun nom.", "Resta nel giornale. Non indicare nomi.", "It stays in the journal. Name nobody."],
  correctInsured: ["Nur zum Berichtigen: Die Zeilen gelten dann auch für einen vergangenen Stichtag.", "Seulement pour rectifier : les lignes valent alors aussi pour un jour de référence passé.", "Solo per rettificare: le righe valgono allora anche per un giorno di riferimento passato.", "Only to correct: the rows then also hold for a closing day that has passed."],
  correctDecrees: ["Nur zum Berichtigen: Eine Zeile ersetzt dann die übernommene Verfügung mit ihrer ID.", "Seulement pour rectifier : une ligne remplace alors la décision reprise avec son ID.", "Solo per rettificare: una riga sostituisce allora la decisione ripresa con il suo ID.", "Only to correct: a row then replaces the decree that was taken over with its id."],
  replaceDecrees: ["Verfügungen, die im Weg stehen, werden zuerst gestoppt.", "Les décisions qui font obstacle sont d’abord interrompues.", "Le decisioni che ostacolano sono prima interrotte.", "Decrees that are in the way are stopped first."],
  replaceInsured: ["Für die Personen der Tabelle gilt nur noch, was in ihr steht.", "Pour les personnes du tableau, seul compte ce qu’il contient.", "Per le persone della tabella vale solo ciò che essa contiene.", "For the people in the table, only what it says is kept."],
} satisfies Phrases;
