import type { AttentionKind } from "@weibel/ledger";
import type { HoldReason } from "@weibel/rules";
import type { Phrases } from "../words/phrase.js";

export const kinds: Phrases<AttentionKind> = {
  quarantined: ["Quarantäne", "Quarantaine", "Quarantena", "Quarantine"],
  rejected: ["Pakete mit Rückweisungen", "Paquets avec rejets", "Pacchetti con respinti", "Packages with rejections"],
  failed: ["Fehlgeschlagene Sendungen", "Envois échoués", "Invii falliti", "Failed sendings"],
  unconfirmed: ["Sendungen ohne Quittung", "Envois sans quittance", "Invii senza ricevuta", "Sendings without a receipt"],
  held: ["Zurückgehaltene Formulare", "Formulaires retenus", "Moduli trattenuti", "Held forms"],
  webhook: ["Fehlgeschlagene Webhooks", "Webhooks échoués", "Webhook falliti", "Failed webhooks"],
  reported: ["Negative Quittungen", "Quittances négatives", "Ricevute negative", "Negative reports"],
};

export const advice: Phrases<AttentionKind> = {
  quarantined: [
    "Aus diesen Paketen wurde nichts übergeben. Prüfen Sie sie neu, wenn die Ursache behoben ist.",
    "Rien de ces paquets n’a été remis. Retraitez-les une fois la cause corrigée.",
    "Nulla di questi pacchetti è stato consegnato. Rielaborarli una volta rimossa la causa.",
    "Nothing in these packages was delivered. Reprocess them once the cause is mended.",
  ],
  rejected: [
    "Einzelne Meldungen wurden nicht übergeben. Der Absender erfährt davon nur durch Sie.",
    "Certains messages n’ont pas été remis. L’expéditeur ne l’apprend que par vous.",
    "Alcuni messaggi non sono stati consegnati. Il mittente lo saprà solo da voi.",
    "Some messages were not delivered. The sender learns of it only from you.",
  ],
  failed: [
    "sedex hat diese Sendungen nicht zugestellt. Senden Sie sie erneut, wenn die Ursache behoben ist.",
    "sedex n’a pas distribué ces envois. Renvoyez-les une fois la cause corrigée.",
    "sedex non ha recapitato questi invii. Inviarli di nuovo una volta rimossa la causa.",
    "sedex did not deliver these. Resend them once the cause is mended.",
  ],
  unconfirmed: [
    "Diese Sendungen können noch ankommen. Fragen Sie beim Empfänger nach, bevor Sie erneut senden.",
    "Ces envois peuvent encore arriver. Demandez au destinataire avant de les renvoyer.",
    "Questi invii possono ancora arrivare. Chiedere al destinatario prima di ripeterli.",
    "These may still arrive. Ask the recipient before you resend.",
  ],
  held: ["Diese Formulare wurden weder übergeben noch weitergeleitet.", "Ces formulaires n’ont été ni remis ni transférés.", "Questi moduli non sono stati né consegnati né inoltrati.", "These forms were neither delivered nor forwarded."],
  webhook: [
    "Die Ordner liegen bereit, doch die Fachanwendung hat den Aufruf nicht angenommen.",
    "Les dossiers sont prêts, mais l’application métier n’a pas accepté l’appel.",
    "Le cartelle sono pronte, ma l’applicazione non ha accettato la chiamata.",
    "The folders are in place, but the business application did not take the call.",
  ],
  reported: [
    "Der Empfänger hat eine unserer Meldungen abgelehnt. Senden Sie sie berichtigt, und legen Sie die Quittung ab.",
    "Le destinataire a refusé l’un de nos messages. Envoyez-le corrigé, puis classez la quittance.",
    "Il destinatario ha rifiutato un nostro messaggio. Inviarlo corretto e archiviare la ricevuta.",
    "The recipient has refused a message of ours. Send it corrected, and dismiss the report.",
  ],
};

export const holdReasons: Phrases<HoldReason> = {
  rule: ["Eine Regel verlangt einen Entscheid.", "Une règle demande une décision.", "Una regola richiede una decisione.", "A rule asks for a decision."],
  ambiguous: ["Die zuständige Stelle ist nicht eindeutig.", "L’office compétent n’est pas univoque.", "L’ufficio competente non è univoco.", "It is not clear which office is responsible."],
  ourselves: ["Die Regel würde es an uns selbst senden.", "La règle nous l’enverrait à nous-mêmes.", "La regola lo invierebbe a noi stessi.", "The rule would send it to ourselves."],
  "other-network": ["Die Regel mischt Test und Produktion.", "La règle mélange test et production.", "La regola mischia test e produzione.", "The rule mixes test and production."],
  "came-back": ["Wir haben es weitergeleitet, und es kam zurück.", "Nous l’avons transféré et il est revenu.", "L’abbiamo inoltrato ed è tornato.", "We forwarded it, and it came back."],
  apart: ["Es würde von einem zugehörigen Formular getrennt.", "Il serait séparé d’un formulaire qui l’accompagne.", "Verrebbe separato da un modulo che lo accompagna.", "It would be parted from a form that belongs with it."],
  "not-sendable": ["Es liess sich nicht zur Weiterleitung verpacken.", "Il n’a pas pu être préparé pour le transfert.", "Non è stato possibile prepararlo per l’inoltro.", "It could not be packed for forwarding."],
};

export const words = {
  reprocess: ["Neu prüfen", "Retraiter", "Rielabora", "Reprocess"],
  resend: ["Erneut senden", "Renvoyer", "Invia di nuovo", "Resend"],
  dismiss: ["Ablegen", "Classer", "Archivia", "Dismiss"],
  forward: ["Weiterleiten", "Transférer", "Inoltra", "Forward"],
  release: ["Selbst bearbeiten", "Traiter nous-mêmes", "Trattare da noi", "Keep and deliver"],
  forwardTo: ["sedex-ID der zuständigen Stelle", "ID sedex de l’office compétent", "ID sedex dell’ufficio competente", "sedex id of the responsible office"],
  reallyDismiss: ["Ablegen? Das lässt sich nicht rückgängig machen.", "Classer ? Cette action est définitive.", "Archiviare? Non si può annullare.", "Dismiss? This cannot be undone."],
  neverArrived: ["Der Empfänger bestätigt, dass nichts angekommen ist", "Le destinataire confirme que rien n’est arrivé", "Il destinatario conferma che non è arrivato nulla", "The recipient confirms that nothing has arrived"],
  select: ["Auswählen", "Sélectionner", "Seleziona", "Select"],
  selectPage: ["Alle auf dieser Seite auswählen", "Tout sélectionner sur cette page", "Seleziona tutti in questa pagina", "Select all on this page"],
  allPages: ["Alle, auch auf den weiteren Seiten", "Tous, y compris sur les autres pages", "Tutti, anche nelle altre pagine", "All, on the other pages too"],
  noneSelected: ["Wählen Sie zuerst etwas aus.", "Sélectionnez d’abord un élément.", "Selezionare prima un elemento.", "Select something first."],
  done: ["Ausgeführt: {count}", "Effectué : {count}", "Eseguito: {count}", "Done: {count}"],
  accepted: ["Jetzt angenommen: {count}", "Maintenant acceptés : {count}", "Ora accettati: {count}", "Now accepted: {count}"],
  "partly-accepted": ["Teilweise angenommen: {count}", "Acceptés en partie : {count}", "Accettati in parte: {count}", "Partly accepted: {count}"],
  duplicate: ["Schon früher angenommen: {count}", "Déjà acceptés : {count}", "Già accettati: {count}", "Accepted before: {count}"],
  rejected: ["Weiterhin zurückgewiesen: {count}", "Toujours rejetés : {count}", "Ancora respinti: {count}", "Still rejected: {count}"],
  quarantined: ["Wieder in Quarantäne: {count}", "De nouveau en quarantaine : {count}", "Di nuovo in quarantena: {count}", "Quarantined again: {count}"],
  pending: ["Wird noch geprüft: {count}", "Contrôle en cours : {count}", "Controllo in corso: {count}", "Still being checked: {count}"],
  notDone: ["Nicht ausgeführt: {count}.", "Non effectué : {count}.", "Non eseguito: {count}.", "Not done: {count}."],
  empty: ["Hier ist nichts zu tun.", "Rien à faire ici.", "Qui non c’è nulla da fare.", "Nothing to do here."],
  only: ["Nur: {reason}", "Seulement : {reason}", "Solo: {reason}", "Only: {reason}"],
  rejectedCount: ["Meldungen: {count}", "Messages : {count}", "Messaggi: {count}", "Messages: {count}"],
  since: ["Seit", "Depuis", "Dal", "Since"],
  action: ["Aktion", "Action", "Azione", "Action"],
} satisfies Phrases;
