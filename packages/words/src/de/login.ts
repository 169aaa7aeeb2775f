export const login = {
  kept: "Ihre Anmeldung ist abgelaufen. Melden Sie sich neu an. Ihre Eingaben bleiben erhalten.",
  notKept: "Ihre Anmeldung ist abgelaufen, und Ihre Eingaben konnten nicht übernommen werden. Melden Sie sich in einem anderen Tab an und laden Sie dann diese Seite neu.",
  loggedInAs: "Angemeldet als {user}",
  lostFile: "Ihre Eingaben sind erhalten, nicht aber die Dateien, die Sie gerade hochladen wollten. Fügen Sie diese danach nochmals hinzu.",
  notDoneYet: "Diese Aktion wurde vor der Anmeldung verlangt und ist noch nicht ausgeführt. Stammt sie nicht von Ihnen, gehen Sie zurück.",
  action: "Aktion",
  chosen: "Ausgewählt",
  doIt: "Jetzt ausführen",
  goOn: "Weiter",
  openFile: "Datei öffnen",
  back: "Zurück zur letzten Seite",
} as const;

export const resumedActions = {
  "messages.send": "Meldung senden",
  "drafts.discard": "Entwurf verwerfen",
  "forms.forward": "Formular weiterleiten",
  "forms.release": "Zurückgehaltene Meldung übergeben",
  "cases.close": "Fall abschliessen",
  "cases.signature-sheet": "Stand des Unterschriftenblatts vermerken",
  "attention.reprocess": "Pendenzen neu prüfen",
  "attention.resend": "Pendenzen erneut senden",
  "attention.dismiss": "Pendenzen ablegen",
  "rp.run": "Prämienverbilligung jetzt verarbeiten und senden",
  "rp.confirm-order": "Geprüfte Änderung in der Prämienverbilligung buchen",
  "rp.reconcile": "Liste abgleichen",
  "rp.dismiss-reactions": "Rückweisungen und Mutationen ablegen",
} as const;
