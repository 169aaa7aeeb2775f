export const login = {
  kept: "Votre session a expiré. Reconnectez-vous : vos saisies sont conservées.",
  notKept: "Votre session a expiré et vos saisies n’ont pas pu être reprises. Connectez-vous dans un autre onglet, puis rechargez cette page.",
  loggedInAs: "Session ouverte pour {user}",
  lostFile: "Vos saisies sont conservées, mais pas les fichiers en cours d’envoi. Ajoutez-les à nouveau ensuite.",
  notDoneYet: "Cette action a été demandée avant la connexion et n’a pas encore été exécutée. Si elle ne vient pas de vous, revenez en arrière.",
  action: "Action",
  chosen: "Sélection",
  doIt: "Exécuter maintenant",
  goOn: "Continuer",
  openFile: "Ouvrir le fichier",
  back: "Retour à la page précédente",
} as const;

export const resumedActions = {
  "messages.send": "Envoyer le message",
  "drafts.discard": "Abandonner le brouillon",
  "forms.forward": "Transmettre le formulaire",
  "forms.release": "Remettre le message retenu",
  "cases.close": "Clore le cas",
  "cases.signature-sheet": "Noter l’état de la feuille de signature",
  "attention.reprocess": "Retraiter des éléments en suspens",
  "attention.resend": "Renvoyer des éléments en suspens",
  "attention.dismiss": "Classer des éléments en suspens",
  "rp.run": "Traiter et envoyer maintenant la réduction des primes",
  "rp.confirm-order": "Enregistrer la modification vérifiée de la réduction des primes",
  "rp.reconcile": "Rapprocher la liste",
  "rp.dismiss-reactions": "Classer des rejets et des mutations",
} as const;
