export const rpDecrees = {
  idReused: "Diese Person hat schon eine andere Verfügung mit dieser ID. Vergeben Sie eine neue.",
  idShared: "Ein früherer Import hat diese ID an {vn} vergeben, und ein Stopp der ID trifft beide. Sind sie nicht eine Familie mit einer Verfügung, vergeben Sie eine neue ID.",
  earliestBegin: "Eine Verfügung kann frühestens im Monat {month:day} beginnen.",
  latestBegin: "Eine Verfügung kann spätestens im Monat {month:day} beginnen.",
  overlap: "Die Person hat bei {partnerId} eine Verfügung von {beginMonth:day} bis {endMonth:day}. Stoppen oder ersetzen Sie diese.",
  rowsOverlap: "Eine frühere Zeile gibt dieser Person für einige dieser Monate schon eine Verfügung. Korrigieren Sie eine der beiden Zeilen.",
  monthsDropped: "Die ersetzte Verfügung galt auch von {beginMonth:day} bis {endMonth:day}. Verfügen Sie diese Monate neu, falls ein Anspruch besteht.",
  extendsEnded: "Die Verfügung endet im Monat {month:day} und lässt sich nicht verlängern. Verfügen Sie neu.",
  extendsAnnulled: "Die Verfügung ist annulliert und lässt sich nicht verlängern. Verfügen Sie neu.",
  earliestStop: "Eine Verfügung lässt sich frühestens auf {month:day} stoppen.",
  monthOrAnnul: "Geben Sie entweder den letzten Monat an, der bleibt, oder Ja bei «Annullieren».",
  idZeroNeedsVn: "Viele Personen haben die Verfügungs-ID 0. Geben Sie die AHV-Nummer an.",
  unknown: "Diese Verfügung ist nicht verbucht, oder der Versicherer hat sie zurückgewiesen.",
  succeeded: "{successor} ist Nachfolger von {predecessor}. Diese und alle solchen Zeilen gehen deshalb an den Nachfolger.",
  bundleFailed: "Die Sammelmeldung {packageId} mit dieser Verfügung ist fehlgeschlagen. Senden Sie sie erneut, oder legen Sie sie ab und importieren Sie nochmals.",
  bundleDismissed: "Die Sammelmeldung {packageId} mit dieser Verfügung wurde abgelegt. Ist sie nie angekommen, ziehen Sie die Verfügung zurück und importieren Sie nochmals.",
  sentAlready: "Die Verfügung ist mit anderem Namen oder anderer Adresse gesendet und bleibt so. Das gilt für alle solchen Zeilen.",
} as const;

export const rpPartners = {
  noSedexId: "Geben Sie eine sedex-ID an, z. B. 7-27-1.",
  ownId: "Das ist unsere eigene ID. Geben Sie die des Partners an.",
  noInsurers: "Nennen Sie die Versicherer, oder lassen Sie sie als Partner mit BAG-Nummer eintragen.",
  noRecipient: "Nennen Sie den Partner, der die Liste verlangt hat.",
  noCanton: "Tragen Sie {partnerId} mit seinem Kanton als Partner ein.",
  hasSuccessor: "{successor} ist Nachfolger von {predecessor}. Ist das falsch, ziehen Sie die Buchung im Journal zurück.",
  decreesRunOn: "Verfügungen bei {insurerId}, die über diesen Tag hinaus laufen: {count}. Ersetzen Sie sie nach einer Fusion ab diesem Tag.",
  noBooks: "Unter dieser ID ist nichts verbucht.",
  bothHaveBooks: "Unter beiden IDs ist etwas verbucht. Übertragen Sie die Verfügungen mit «weibel rp hand-over» und «take-over».",
} as const;

export const rpRegister = {
  empty: "Importieren Sie zuerst die Versicherten.",
  endsBeforeStart: "Der Vertrag endet, bevor er beginnt. Um ihn zu annullieren, geben Sie den Tag vor seinem Beginn an.",
  endedByThen: "Der Vertrag ist dann schon beendet.",
  otherBirthDate: "Zeile {row} nennt zu dieser AHV-Nummer ein anderes Geburtsdatum.",
  sameDays: "Zeile {row} hat einen Vertrag für dieselben Tage. Geben Sie dem früheren ein Ende.",
  otherEnd: "Zeile {row} nennt zu diesem Vertrag ein anderes Ende oder andere Versicherer.",
  otherData: "Zeile {row} hat andere Daten zu diesem Vertrag. Geben Sie mit «Gültig ab» an, ab wann welche gelten.",
  endsLaterContract: "Das überschneidet sich mit einem späteren Vertrag im Bestand und würde dessen Deckung beenden. Korrigieren Sie die Daten, oder importieren Sie alle Zeilen der Person mit «Bisheriges ersetzen».",
  endWithdrawn: "Im Bestand hatte dieser Vertrag ein Ende. Ohne dieses läuft er weiter und wird abgerechnet.",
  annulled: "Ein annullierter Vertrag wird als Versichererwechsel gemeldet. Solange Sie den neuen Versicherer nicht nennen, erfährt der Kanton nichts davon.",
  backdated: "Das ändert auch die Prämie früherer Jahre. Ist es eine neue Prämie, geben Sie «Gültig ab» an.",
  shortSuspension: "Nur ein Dienst von mehr als 60 Tagen am Stück sistiert die Versicherung. Dieser ist kürzer, und doch werden seine ganzen Monate mit null abgerechnet.",
  linkedToStranger: "Zu dieser Nummer gehört ein anderes Geburtsdatum. Ist es die einer anderen Person, trennen Sie die Nummern mit «weibel rp unlink».",
  linkedOverlap: "Unter beiden Nummern zusammen hat die Person für einen Monat zwei Verfügungen. Eine muss gestoppt werden.",
  namesake: "{vn} hat dieselben Namen und dasselbe Geburtsdatum. War das die Nummer dieser Person, geben Sie sie als «Frühere AHV-Nummer» an.",
  notLinked: "Diese Nummer ist mit keiner anderen verknüpft.",
} as const;

export const rpAnswers = {
  unknownRequest: "Mit dieser ID wurde keine Verfügung, kein Stopp und keine Anfrage angenommen.",
  ambiguousRequest: "Mehrere Meldungen haben diese ID. Ergänzen Sie «Absender» und «Verfügungs-ID».",
  outOfTurn: "Eine Meldung mit tieferer Laufnummer zu dieser Person ist noch offen. Beantworten Sie diese zuerst.",
  answered: "Diese Meldung ist schon anders beantwortet. Das lässt sich nicht zurücknehmen.",
  rowsDiffer: "Eine andere Zeile beantwortet diese Meldung anders.",
  confirmOrReject: "Eine Verfügung oder einen Stopp müssen Sie bestätigen oder zurückweisen.",
  confirmOrNone: "Beantworten Sie eine Anfrage mit «confirm» für jeden Vertrag oder mit «none».",
  reasonUnwanted: "Nur eine Rückweisung hat einen Grund.",
  reasonUnknown: "Eine Rückweisung braucht einen gültigen Grund ({reasons}).",
  reasonDetail: "Zum Grund {reason} gehört diese Angabe. Ergänzen Sie sie.",
  overlap: "Die Person hat für diese Monate eine bestätigte Verfügung. Weisen Sie die neue mit Grund 6 zurück: Es besteht schon eine Verbilligung.",
  noPremium: "Die Verfügung ist auf eine Prämie plafoniert, die im Bestand fehlt. Importieren Sie diese, oder geben Sie Prämie, Unfalldeckung und Vertragsbeginn an.",
  againstRegister: "Ein Lauf würde dies mit Grund {reason} zurückweisen: {why}",
  noContract: "Im Bestand gibt es keinen Vertrag. Geben Sie Prämie, Unfalldeckung und Vertragsbeginn an.",
} as const;

export const rpCorrections = {
  noReason: "Geben Sie an, warum berichtigt wird, in höchstens {length} Zeichen.",
  sentAlready: "Was schon gesendet ist, lässt sich nicht zurückziehen. Stoppen oder ersetzen Sie es.",
  unknownDecree: "Diese Verfügung ist nicht verbucht.",
  unknownLine: "Geben Sie eine Nummer aus dem Journal an.",
  unknownReactions: "Wählen Sie Einträge, die unter «Rückweisungen und Mutationen» noch offen sind.",
  monthsTaken: "Die Verfügung {decreeId} belegt Monate, die dadurch frei wurden. Ziehen Sie zuerst jene zurück, oder stoppen Sie sie.",
  undoRegister: "Den Bestand berichtigen Sie, indem Sie die richtigen Zeilen mit einem «Grund der Berichtigung» importieren.",
  undoNewId: "Erfassen Sie den Wechsel der ID in umgekehrter Richtung.",
  undoUnlink: "Verknüpfen Sie die Nummern wieder über «Frühere AHV-Nummer».",
  undoWithdrawal: "Importieren Sie nochmals, was zurückgezogen wurde.",
  undoGivenUp: "Importieren Sie nochmals, was die Sammelmeldung enthielt.",
} as const;

export const rpTakeOver = {
  onlyInsurers: "Diese Angabe ist für Versicherer und verlangt ein Jahr.",
  yearNotOver: "Geben Sie ein Jahr an, das vorbei ist.",
  otherTerms: "Diese Verfügung wurde mit anderen Angaben übernommen. Waren jene falsch, wiederholen Sie den Import mit einem «Grund der Berichtigung».",
  unregistered: "Was abgerechnet wurde, ergibt sich aus dem Bestand, und dort fehlt diese Person. Importieren Sie sie zuerst.",
  billedAgain: "Die nächste Jahresrechnung rechnet diese Verfügungen auch für frühere Jahre ab. Ist das schon geschehen, wiederholen Sie den Import mit «Abgerechnet bis und mit Jahr», oder übernehmen Sie das Abgerechnete.",
  negativeAmount: "Geben Sie an, was pro Monat am Ende abgerechnet wurde. Das ist nie weniger als null.",
  futureYear: "Ein künftiges Jahr kann noch nicht abgerechnet sein.",
  repeatedMonths: "Zeile {row} enthält einige dieser Monate schon. Geben Sie jeden Monat einmal an, mit seinem letzten Stand.",
  mixedFiles: "Geben Sie entweder Tabellen oder Jahresrechnungen an.",
  emptyZip: "Diese ZIP-Datei enthält keine Meldung.",
  noStatement: "Das ist keine Jahresrechnung (5214).",
  testMismatch: "Jahresrechnungen aus Test und Produktion lassen sich nicht mischen.",
  notForUs: "Diese Jahresrechnung ist für {recipientId} bestimmt, nicht für uns.",
  repeatedYear: "Eine andere Datei betrifft dasselbe Jahr. Geben Sie jede Jahresrechnung nur einmal an.",
} as const;

export const rpLists = {
  queryYear: "Geben Sie eines der letzten vier Jahre, das laufende oder das nächste an.",
  noYear: "Geben Sie ein Jahr an, z. B. 2026.",
  closingDay: "Geben Sie einen Tag im Jahr der Jahresrechnung an.",
  notClosed: "Abgeschlossen wird am {day:day}. Bis dahin zeigt ein Probelauf das bisherige Total.",
  billedAlready: "Mit {partnerId} ist bis und mit {year} abgerechnet. Berichtigungen kommen in die nächste Jahresrechnung.",
  unregistered: "Personen mit einer Verfügung von {partnerId}, die im Bestand fehlen: {count}. Für sie wird nichts abgerechnet. Importieren Sie sie.",
  notBilled: "Im Bestand fehlt die Prämie von {beginMonth:day} bis {endMonth:day}. Diese Monate werden nicht abgerechnet. Importieren Sie die Prämie mit einem «Grund der Berichtigung».",
  billedWithoutPremium: "Im Bestand fehlt die Prämie von {beginMonth:day} bis {endMonth:day}. Diese Monate werden mit der Prämie 0.00 abgerechnet. Importieren Sie die Prämie mit einem «Grund der Berichtigung».",
  referenceDay: "Geben Sie den gestrigen oder einen früheren Tag an.",
  period: "Geben Sie ein Ende an, das nicht vor dem Beginn liegt.",
  noDecrees: "Bei {partnerId} war keine Verfügung in Kraft. Es wurde nichts gesendet.",
  registerYounger: "Der Bestand wurde erstmals am {day:day} erfasst. Die Liste für {partnerId} zeigt jenen Stand.",
  withoutCanton: "Personen ohne Kanton, die in der Liste für {partnerId} fehlen: {count}. Importieren Sie den Kanton.",
  unknownList: "Ein solcher Bestand oder eine solche Jahresrechnung wurde nicht angenommen oder ist nicht mehr aufbewahrt.",
  unknownAnswer: "Eine solche Antwort zur Tarifprämie wurde nicht angenommen oder ist nicht mehr aufbewahrt.",
  pruned: "Die Liste ist nicht mehr aufbewahrt.",
  notReconcilable: "Diese Liste lässt sich nicht mit unseren Verfügungen abgleichen.",
  notWorkedOut: "Öffnen Sie zuerst die Seite der Liste, damit sie aufbereitet wird.",
} as const;

export const differenceDetails = {
  sides: "Bei uns: {ours}. Gemeldet: {theirs}.",
  terms: "{beginMonth:day} bis {endMonth:day} zu CHF {amount}",
  capped: "{terms}, plafoniert",
  both: "{first} und {second}",
  none: "keine",
  otherInsurer: "Die Verfügung ging an {partnerId}.",
  notListed: "Die Person fehlt im Bestand.",
} as const;

export const rpFailures = {
  unchecked: "Bestätigen lässt sich nur, was die Prüfung bestanden hat.",
  interrupted: "Der Dienst wurde beendet, bevor die Arbeit fertig war.",
  noPackage: "Das Paket der Liste ist nicht verzeichnet.",
  notInArchive: "Die Liste fehlt im Archiv.",
  noQuery: "Die Anfrage ist nicht verzeichnet.",
  notApplicable: "Eine der Meldungen kann kein Lauf verarbeiten.",
  noParticipant: "{participantId} ist kein Teilnehmer mehr.",
  invalidMessage: "Meldung {messageId}, {path}: {detail}",
  behindFailed: "Die Meldungen dürfen die fehlgeschlagene Sendung {packageIds} nicht überholen. Senden Sie diese erneut, oder legen Sie sie ab.",
} as const;

export const journalReasons = {
  givenUp: "Die Sendung {packageId} ist fehlgeschlagen und wurde abgelegt.",
  successor: "{successor} ist ab {from:day} Nachfolger von {predecessor}.",
  numbersReset: "{predecessor} beginnt die Laufnummern ab {from:day} neu.",
} as const;
