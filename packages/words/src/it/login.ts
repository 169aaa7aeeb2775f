export const login = {
  kept: "La sessione è scaduta. Accedere di nuovo: i dati inseriti restano conservati.",
  notKept: "La sessione è scaduta e non è stato possibile riprendere i dati inseriti. Accedere in un’altra scheda e poi ricaricare questa pagina.",
  loggedInAs: "Accesso effettuato come {user}",
  lostFile: "I dati inseriti sono conservati, ma non i file in corso di caricamento. Aggiungerli di nuovo in seguito.",
  notDoneYet: "Questa azione è stata richiesta prima dell’accesso e non è ancora stata eseguita. Se non è stata richiesta da Lei, tornare indietro.",
  action: "Azione",
  chosen: "Selezione",
  doIt: "Esegui ora",
  goOn: "Continua",
  openFile: "Apri il file",
  back: "Torna alla pagina precedente",
} as const;

export const resumedActions = {
  "messages.send": "Inviare il messaggio",
  "drafts.discard": "Scartare la bozza",
  "forms.forward": "Inoltrare il modulo",
  "forms.release": "Consegnare il messaggio trattenuto",
  "cases.close": "Chiudere il caso",
  "cases.signature-sheet": "Annotare lo stato del foglio firma",
  "attention.reprocess": "Rielaborare pendenze",
  "attention.resend": "Inviare di nuovo pendenze",
  "attention.dismiss": "Archiviare pendenze",
  "rp.run": "Elaborare e inviare ora la riduzione dei premi",
  "rp.confirm-order": "Registrare la modifica verificata della riduzione dei premi",
  "rp.reconcile": "Confrontare l’elenco",
  "rp.dismiss-reactions": "Archiviare rifiuti e mutazioni",
} as const;
