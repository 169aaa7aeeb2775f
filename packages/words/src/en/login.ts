export const login = {
  kept: "Your login has ended. Log in again, and you go on with all that you have entered.",
  notKept: "Your login has ended, and your entries could not be kept. Log in in another tab, and then reload this page.",
  loggedInAs: "Logged in as {user}",
  lostFile: "Your entries are kept, but not the files that you were uploading. Add them again afterwards.",
  notDoneYet: "This was asked for before the login, and has not been done yet. If you did not ask for it, go back.",
  action: "Action",
  chosen: "Selected",
  doIt: "Do it now",
  goOn: "Continue",
  openFile: "Open the file",
  back: "Back to the last page",
} as const;

/** What waits for a click after a login, by the name of its policy. */
export const resumedActions = {
  "messages.send": "Send the message",
  "drafts.discard": "Discard the draft",
  "forms.forward": "Forward the form",
  "forms.release": "Deliver the withheld message",
  "cases.close": "Close the case",
  "cases.signature-sheet": "Note the state of the signature sheet",
  "attention.reprocess": "Reprocess items of the work list",
  "attention.resend": "Resend items of the work list",
  "attention.dismiss": "Dismiss items of the work list",
  "rp.run": "Process and send premium reduction now",
  "rp.confirm-order": "Record the checked change in premium reduction",
  "rp.reconcile": "Reconcile the list",
  "rp.dismiss-reactions": "Dismiss rejections and mutations",
} as const;
