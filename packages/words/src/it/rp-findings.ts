export const rpDecrees = {
  idReused: "Questa persona ha già un’altra decisione con questo ID. Assegnarne uno nuovo.",
  idShared: "Un’importazione precedente ha assegnato questo ID a {vn}, e un’interruzione dell’ID tocca entrambi. Se non sono una famiglia con una sola decisione, assegnare un nuovo ID.",
  earliestBegin: "Una decisione può iniziare al più presto nel mese {month:day}.",
  latestBegin: "Una decisione può iniziare al più tardi nel mese {month:day}.",
  overlap: "La persona ha una decisione da {beginMonth:day} a {endMonth:day} presso {partnerId}. Interromperla o sostituirla.",
  rowsOverlap: "Una riga precedente assegna già a questa persona una decisione per alcuni di questi mesi. Correggere una delle due righe.",
  monthsDropped: "La decisione sostituita valeva anche da {beginMonth:day} a {endMonth:day}. Emetterne una per questi mesi, se sono dovuti.",
  extendsEnded: "La decisione termina nel mese {month:day} e non può essere prolungata. Emetterne una nuova.",
  extendsAnnulled: "La decisione è annullata e non può essere prolungata. Emetterne una nuova.",
  earliestStop: "Una decisione può essere interrotta al più presto al mese {month:day}.",
  monthOrAnnul: "Indicare l’ultimo mese che resta, oppure sì sotto «Annullare».",
  idZeroNeedsVn: "Molte persone hanno l’ID della decisione 0. Indicare il numero AVS.",
  unknown: "Questa decisione non è registrata, oppure l’assicuratore l’ha respinta.",
  succeeded: "{successor} è subentrato a {predecessor}. Questa riga e tutte quelle simili vanno quindi al successore.",
  bundleFailed: "L’invio collettivo {packageId} con questa decisione è fallito. Inviarlo di nuovo, oppure archiviarlo e ripetere l’importazione.",
  bundleDismissed: "L’invio collettivo {packageId} con questa decisione è stato archiviato. Se non è mai arrivato, ritirare la decisione e ripetere l’importazione.",
  sentAlready: "La decisione è partita con un altro nome o indirizzo, e resta così. Ciò vale per tutte le righe simili.",
} as const;

export const rpPartners = {
  noSedexId: "Indicare un ID sedex, p. es. 7-27-1.",
  ownId: "Questo è il nostro ID. Indicare quello del partner.",
  noInsurers: "Indicare gli assicuratori, oppure farli registrare come partner con numero UFSP.",
  noRecipient: "Indicare il partner che ha chiesto l’elenco.",
  noCanton: "Registrare {partnerId} come partner, con il suo Cantone.",
  hasSuccessor: "{successor} è subentrato a {predecessor}. Se è sbagliato, ritirare la registrazione dal giornale.",
  decreesRunOn: "Decisioni presso {insurerId} che vanno oltre quel giorno: {count}. Dopo una fusione, sostituirle da quel giorno.",
  noBooks: "Con questo ID non è registrato nulla.",
  bothHaveBooks: "Entrambi gli ID hanno registrazioni. Trasferire le decisioni con «weibel rp hand-over» e «take-over».",
} as const;

export const rpRegister = {
  empty: "Importare prima le persone assicurate.",
  endsBeforeStart: "Il contratto finisce prima di iniziare. Per annullarlo, indicare il giorno che ne precede l’inizio.",
  endedByThen: "A quella data il contratto è già terminato.",
  otherBirthDate: "La riga {row} indica un’altra data di nascita per questo numero AVS.",
  sameDays: "La riga {row} ha un contratto per gli stessi giorni. Indicare una fine per quello precedente.",
  otherEnd: "La riga {row} indica un’altra fine o altri assicuratori per questo contratto.",
  otherData: "La riga {row} ha altri dati per questo contratto. Indicare con «Valido dal» da quando valgono gli uni e gli altri.",
  endsLaterContract: "Si sovrappone a un contratto successivo nell’effettivo e ne farebbe cessare la copertura. Correggere le date, oppure importare tutte le righe della persona con «Sostituisci l’esistente».",
  endWithdrawn: "Nell’effettivo questo contratto aveva una fine. Senza di essa continua e viene conteggiato.",
  annulled: "Un contratto annullato è notificato come cambio di assicuratore. Finché non si indica il nuovo assicuratore, il Cantone non ne è informato.",
  backdated: "Così cambia anche il premio degli anni precedenti. Se è un nuovo premio, indicare «Valido dal».",
  shortSuspension: "Solo un servizio di oltre 60 giorni consecutivi sospende l’assicurazione. Questo è più breve, eppure i suoi mesi interi sono conteggiati a zero.",
  linkedToStranger: "Questo numero ha un’altra data di nascita. Se è di un’altra persona, separare i numeri con «weibel rp unlink».",
  linkedOverlap: "Con i due numeri insieme, la persona ha due decisioni per uno stesso mese. Una va interrotta.",
  namesake: "{vn} ha gli stessi nomi e la stessa data di nascita. Se era il numero di questa persona, indicarlo come «Numero AVS precedente».",
  notLinked: "Questo numero non è collegato a nessun altro.",
} as const;

export const rpAnswers = {
  unknownRequest: "Con questo ID non è stata accettata alcuna decisione, interruzione o richiesta.",
  ambiguousRequest: "Più messaggi hanno questo ID. Aggiungere «Mittente» e «ID della decisione».",
  outOfTurn: "Un messaggio su questa persona, con un numero progressivo inferiore, è senza risposta. Rispondere prima a quello.",
  answered: "Questo messaggio ha già avuto un’altra risposta, che non può essere ritirata.",
  rowsDiffer: "Un’altra riga risponde diversamente a questo messaggio.",
  confirmOrReject: "Una decisione o un’interruzione va confermata o respinta.",
  confirmOrNone: "Rispondere a una richiesta con «confirm» per ogni contratto, oppure con «none».",
  reasonUnwanted: "Solo un rifiuto ha un motivo.",
  reasonUnknown: "Un rifiuto richiede un motivo valido ({reasons}).",
  reasonDetail: "Il motivo {reason} richiede questo dato. Aggiungerlo.",
  overlap: "La persona ha una decisione confermata per questi mesi. Respingere la nuova con il motivo 6: esiste già una riduzione.",
  noPremium: "La decisione è limitata a un premio che manca nell’effettivo. Importarlo, oppure indicare premio, copertura infortuni e inizio del contratto.",
  againstRegister: "Un’elaborazione lo rifiuterebbe con il motivo {reason}: {why}",
  noContract: "Nell’effettivo non c’è alcun contratto. Indicare premio, copertura infortuni e inizio del contratto.",
} as const;

export const rpCorrections = {
  noReason: "Indicare il motivo della rettifica, in {length} caratteri al massimo.",
  sentAlready: "Ciò che è già inviato non può essere ritirato. Interromperlo o sostituirlo.",
  unknownDecree: "Questa decisione non è registrata.",
  unknownLine: "Indicare un numero che figura nel giornale.",
  unknownReactions: "Scegliere voci ancora aperte sotto «Rifiuti e mutazioni».",
  monthsTaken: "La decisione {decreeId} occupa mesi così liberati. Ritirare o interrompere prima quella.",
  undoRegister: "Per rettificare l’effettivo, importare le righe corrette con un «Motivo della rettifica».",
  undoNewId: "Registrare il cambio di ID in senso inverso.",
  undoUnlink: "Collegare di nuovo i numeri con «Numero AVS precedente».",
  undoWithdrawal: "Importare di nuovo ciò che è stato ritirato.",
  undoGivenUp: "Importare di nuovo ciò che l’invio collettivo conteneva.",
} as const;

export const rpTakeOver = {
  onlyInsurers: "Questo dato è riservato agli assicuratori e deve essere un anno.",
  yearNotOver: "Indicare un anno concluso.",
  otherTerms: "Questa decisione è stata ripresa con altri dati. Se erano sbagliati, ripetere l’importazione con un «Motivo della rettifica».",
  unregistered: "Gli importi conteggiati risultano dall’effettivo, in cui questa persona manca. Importarla prima.",
  billedAgain: "Il prossimo conteggio annuale comprenderà anche gli anni precedenti di queste decisioni. Se sono già conteggiati, ripetere l’importazione con «Conteggiato fino all’anno», oppure riprendere gli importi conteggiati.",
  negativeAmount: "Indicare l’importo mensile conteggiato alla fine, che non è mai inferiore a zero.",
  futureYear: "Un anno futuro non può essere già conteggiato.",
  repeatedMonths: "La riga {row} contiene già alcuni di questi mesi. Indicare ogni mese una sola volta, nel suo stato finale.",
  mixedFiles: "Fornire o tabelle o conteggi annuali.",
  emptyZip: "Questo file ZIP non contiene alcun messaggio.",
  noStatement: "Questo non è un conteggio annuale (5214).",
  testMismatch: "I conteggi annuali di test e di produzione non si possono mescolare.",
  notForUs: "Questo conteggio annuale è destinato a {recipientId}, non a noi.",
  repeatedYear: "Un altro file riguarda lo stesso anno. Fornire ogni conteggio annuale una sola volta.",
} as const;

export const rpLists = {
  queryYear: "Indicare uno degli ultimi quattro anni, quello in corso o il prossimo.",
  noYear: "Indicare un anno, p. es. 2026.",
  closingDay: "Indicare un giorno dell’anno del conteggio.",
  notClosed: "La chiusura avviene il {day:day}. Fino ad allora, una prova mostra il totale provvisorio.",
  billedAlready: "Il conteggio con {partnerId} è fatto fino al {year}. Le rettifiche andranno nel prossimo conteggio annuale.",
  unregistered: "Persone con una decisione di {partnerId} che mancano nell’effettivo: {count}. Per loro non si conteggia nulla. Importarle.",
  notBilled: "Nell’effettivo manca il premio da {beginMonth:day} a {endMonth:day}. Questi mesi non sono conteggiati. Importarlo con un «Motivo della rettifica».",
  billedWithoutPremium: "Nell’effettivo manca il premio da {beginMonth:day} a {endMonth:day}. Questi mesi sono conteggiati con un premio di 0.00. Importarlo con un «Motivo della rettifica».",
  referenceDay: "Indicare la data di ieri o una precedente.",
  period: "Indicare una fine che non preceda l’inizio.",
  noDecrees: "Presso {partnerId} non era in vigore alcuna decisione. Non è stato inviato nulla.",
  registerYounger: "L’effettivo è stato registrato per la prima volta il {day:day}. L’elenco per {partnerId} mostra quello stato.",
  withoutCanton: "Persone senza Cantone, assenti dall’elenco per {partnerId}: {count}. Importare il Cantone.",
  unknownList: "Nessun effettivo, stato delle decisioni o conteggio annuale di questo tipo è stato accettato e conservato.",
  unknownAnswer: "Nessuna risposta di questo tipo sul premio tariffale è stata accettata e conservata.",
  pruned: "L’elenco non è più conservato.",
  notReconcilable: "Questo elenco non può essere confrontato con le nostre decisioni.",
  notWorkedOut: "Aprire prima la pagina dell’elenco, affinché venga preparato.",
} as const;

export const differenceDetails = {
  sides: "Da noi: {ours}. Notificato: {theirs}.",
  terms: "da {beginMonth:day} a {endMonth:day} a CHF {amount}",
  capped: "{terms}, limitato",
  both: "{first} e {second}",
  none: "nessuna",
  otherInsurer: "La decisione è stata inviata a {partnerId}.",
  notListed: "La persona manca nell’effettivo.",
} as const;

export const rpFailures = {
  unchecked: "Si può confermare solo ciò che ha superato la verifica.",
  interrupted: "Il servizio si è fermato prima della fine del lavoro.",
  noPackage: "Il pacchetto dell’elenco non è registrato.",
  notInArchive: "L’elenco manca nell’archivio.",
  noQuery: "La richiesta non è registrata.",
  notApplicable: "Nessuna elaborazione può applicare uno dei messaggi.",
  noParticipant: "{participantId} non è più un partecipante.",
  invalidMessage: "Messaggio {messageId}, {path}: {detail}",
  behindFailed: "I messaggi non devono precedere l’invio fallito {packageIds}. Inviarlo di nuovo o archiviarlo.",
} as const;

export const journalReasons = {
  givenUp: "L’invio {packageId} è fallito ed è stato archiviato.",
  successor: "{successor} subentra a {predecessor} dal {from:day}.",
  numbersReset: "{predecessor} azzera i numeri progressivi dal {from:day}.",
} as const;
