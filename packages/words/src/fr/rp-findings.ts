export const rpDecrees = {
  idReused: "Cette personne a déjà une autre décision avec cet ID. Donnez-en un nouveau.",
  idShared: "Une importation antérieure a donné cet ID à {vn}, et une interruption de l’ID touche les deux. S’il ne s’agit pas d’une même famille et d’une même décision, donnez un nouvel ID.",
  earliestBegin: "Une décision peut commencer au plus tôt en {month:day}.",
  latestBegin: "Une décision peut commencer au plus tard en {month:day}.",
  overlap: "La personne a une décision de {beginMonth:day} à {endMonth:day} auprès de {partnerId}. Interrompez-la ou remplacez-la.",
  rowsOverlap: "Une ligne précédente donne déjà à cette personne une décision pour certains de ces mois. Corrigez l’une des deux lignes.",
  monthsDropped: "La décision remplacée valait aussi de {beginMonth:day} à {endMonth:day}. Rendez une décision pour ces mois s’ils sont dus.",
  extendsEnded: "La décision prend fin en {month:day} et ne peut pas être prolongée. Rendez-en une nouvelle.",
  extendsAnnulled: "La décision est annulée et ne peut pas être prolongée. Rendez-en une nouvelle.",
  earliestStop: "Une décision peut être interrompue au plus tôt au mois {month:day}.",
  monthOrAnnul: "Indiquez soit le dernier mois qui reste, soit oui sous « Annuler ».",
  idZeroNeedsVn: "Beaucoup de personnes ont l’ID de décision 0. Indiquez le numéro AVS.",
  unknown: "Cette décision n’est pas enregistrée, ou l’assureur l’a rejetée.",
  succeeded: "{successor} succède à {predecessor}. Cette ligne et toutes les lignes semblables vont donc au successeur.",
  bundleFailed: "L’envoi groupé {packageId} qui contient cette décision a échoué. Renvoyez-le, ou classez-le et refaites l’importation.",
  bundleDismissed: "L’envoi groupé {packageId} qui contient cette décision a été classé. S’il n’est jamais arrivé, retirez la décision et refaites l’importation.",
  sentAlready: "La décision est partie avec un autre nom ou une autre adresse, et reste ainsi. Cela vaut pour toutes les lignes semblables.",
} as const;

export const rpPartners = {
  noSedexId: "Indiquez un ID sedex, p. ex. 7-27-1.",
  ownId: "C’est notre propre ID. Indiquez celui du partenaire.",
  noInsurers: "Indiquez les assureurs, ou faites-les inscrire comme partenaires avec un numéro OFSP.",
  noRecipient: "Indiquez le partenaire qui a demandé la liste.",
  noCanton: "Inscrivez {partnerId} comme partenaire, avec son canton.",
  hasSuccessor: "{successor} succède à {predecessor}. Si c’est faux, retirez l’écriture du journal.",
  decreesRunOn: "Décisions auprès de {insurerId} qui courent au-delà de ce jour : {count}. Après une fusion, remplacez-les dès ce jour.",
  noBooks: "Rien n’est enregistré sous cet ID.",
  bothHaveBooks: "Les deux ID ont des écritures. Transférez les décisions avec « weibel rp hand-over » et « take-over ».",
} as const;

export const rpRegister = {
  empty: "Importez d’abord les personnes assurées.",
  endsBeforeStart: "Le contrat finit avant de commencer. Pour l’annuler, indiquez la veille de son début.",
  endedByThen: "Le contrat a déjà pris fin à cette date.",
  otherBirthDate: "La ligne {row} donne une autre date de naissance pour ce numéro AVS.",
  sameDays: "La ligne {row} a un contrat pour les mêmes jours. Donnez une fin au plus ancien.",
  otherEnd: "La ligne {row} donne une autre fin ou d’autres assureurs pour ce contrat.",
  otherData: "La ligne {row} a d’autres données pour ce contrat. Indiquez sous « Valable dès » à partir de quand chacune s’applique.",
  endsLaterContract: "Cela chevauche un contrat ultérieur de l’effectif et mettrait fin à sa couverture. Corrigez les dates, ou importez toutes les lignes de la personne avec « Remplacer l’existant ».",
  endWithdrawn: "Dans l’effectif, ce contrat avait une fin. Sans elle, il continue et sera décompté.",
  annulled: "Un contrat annulé est annoncé comme un changement d’assureur. Tant que vous n’indiquez pas le nouvel assureur, le canton n’en est pas informé.",
  backdated: "Cela change aussi la prime des années précédentes. S’il s’agit d’une nouvelle prime, indiquez « Valable dès ».",
  shortSuspension: "Seul un service de plus de 60 jours consécutifs suspend l’assurance. Celui-ci est plus court, et ses mois entiers sont pourtant décomptés à zéro.",
  linkedToStranger: "Ce numéro a une autre date de naissance. S’il appartient à quelqu’un d’autre, dissociez les numéros avec « weibel rp unlink ».",
  linkedOverlap: "Sous les deux numéros réunis, la personne a deux décisions pour un même mois. Il faut en interrompre une.",
  namesake: "{vn} a les mêmes noms et la même date de naissance. Si c’était le numéro de cette personne, indiquez-le comme « Ancien numéro AVS ».",
  notLinked: "Ce numéro n’est lié à aucun autre.",
} as const;

export const rpAnswers = {
  unknownRequest: "Aucune décision, interruption ou demande n’a été acceptée avec cet ID.",
  ambiguousRequest: "Plusieurs messages ont cet ID. Ajoutez « Expéditeur » et « ID de la décision ».",
  outOfTurn: "Un message sur cette personne, au numéro d’ordre inférieur, est sans réponse. Répondez-y d’abord.",
  answered: "Ce message a déjà reçu une autre réponse, qui ne peut pas être reprise.",
  rowsDiffer: "Une autre ligne répond différemment à ce message.",
  confirmOrReject: "Une décision ou une interruption doit être confirmée ou rejetée.",
  confirmOrNone: "Répondez à une demande par « confirm » pour chaque contrat, ou par « none ».",
  reasonUnwanted: "Seul un rejet a un motif.",
  reasonUnknown: "Un rejet exige un motif valable ({reasons}).",
  reasonDetail: "Le motif {reason} exige cette indication. Ajoutez-la.",
  overlap: "La personne a une décision confirmée pour ces mois. Rejetez la nouvelle avec le motif 6 : une réduction existe déjà.",
  noPremium: "La décision est plafonnée à une prime qui manque dans l’effectif. Importez-la, ou indiquez la prime, la couverture accidents et le début du contrat.",
  againstRegister: "Un traitement rejetterait ceci avec le motif {reason} : {why}",
  noContract: "L’effectif ne contient aucun contrat. Indiquez la prime, la couverture accidents et le début du contrat.",
} as const;

export const rpCorrections = {
  noReason: "Indiquez le motif de la rectification, en {length} caractères au plus.",
  sentAlready: "Ce qui est déjà envoyé ne peut pas être retiré. Interrompez-le ou remplacez-le.",
  unknownDecree: "Cette décision n’est pas enregistrée.",
  unknownLine: "Indiquez un numéro qui figure dans le journal.",
  unknownReactions: "Choisissez des entrées encore ouvertes sous « Rejets et mutations ».",
  monthsTaken: "La décision {decreeId} occupe des mois ainsi libérés. Retirez-la ou interrompez-la d’abord.",
  undoRegister: "Pour rectifier l’effectif, importez les lignes correctes avec un « Motif de la rectification ».",
  undoNewId: "Saisissez le changement d’ID en sens inverse.",
  undoUnlink: "Liez à nouveau les numéros avec « Ancien numéro AVS ».",
  undoWithdrawal: "Importez à nouveau ce qui a été retiré.",
  undoGivenUp: "Importez à nouveau ce que contenait l’envoi groupé.",
} as const;

export const rpTakeOver = {
  onlyInsurers: "Cette indication est réservée aux assureurs et doit être une année.",
  yearNotOver: "Indiquez une année écoulée.",
  otherTerms: "Cette décision a été reprise avec d’autres données. Si elles étaient fausses, refaites l’importation avec un « Motif de la rectification ».",
  unregistered: "Les montants décomptés découlent de l’effectif, où cette personne manque. Importez-la d’abord.",
  billedAgain: "Le prochain décompte annuel portera aussi sur les années précédentes de ces décisions. Si elles sont déjà décomptées, refaites l’importation avec « Décompté jusqu’à l’année », ou reprenez les montants décomptés.",
  negativeAmount: "Indiquez le montant finalement décompté par mois, qui n’est jamais inférieur à zéro.",
  futureYear: "Une année à venir ne peut pas déjà être décomptée.",
  repeatedMonths: "La ligne {row} contient déjà certains de ces mois. Indiquez chaque mois une seule fois, dans son état final.",
  mixedFiles: "Fournissez soit des tableaux, soit des décomptes annuels.",
  emptyZip: "Ce fichier ZIP ne contient aucun message.",
  noStatement: "Ceci n’est pas un décompte annuel (5214).",
  testMismatch: "Les décomptes annuels de test et de production ne se mélangent pas.",
  notForUs: "Ce décompte annuel est destiné à {recipientId}, et non à nous.",
  repeatedYear: "Un autre fichier porte sur la même année. Fournissez chaque décompte annuel une seule fois.",
} as const;

export const rpLists = {
  queryYear: "Indiquez l’une des quatre dernières années, l’année en cours ou la suivante.",
  noYear: "Indiquez une année, p. ex. 2026.",
  closingDay: "Indiquez un jour de l’année du décompte.",
  notClosed: "La clôture a lieu le {day:day}. D’ici là, un essai montre le total provisoire.",
  billedAlready: "Le décompte avec {partnerId} est fait jusqu’en {year}. Les rectifications iront dans le prochain décompte annuel.",
  unregistered: "Personnes ayant une décision de {partnerId} qui manquent dans l’effectif : {count}. Rien n’est décompté pour elles. Importez-les.",
  notBilled: "La prime de {beginMonth:day} à {endMonth:day} manque dans l’effectif. Ces mois ne sont pas décomptés. Importez-la avec un « Motif de la rectification ».",
  billedWithoutPremium: "La prime de {beginMonth:day} à {endMonth:day} manque dans l’effectif. Ces mois sont décomptés avec une prime de 0.00. Importez-la avec un « Motif de la rectification ».",
  referenceDay: "Indiquez la date d’hier ou une date antérieure.",
  period: "Indiquez une fin qui ne précède pas le début.",
  noDecrees: "Aucune décision n’était en vigueur auprès de {partnerId}. Rien n’a été envoyé.",
  registerYounger: "L’effectif a été saisi pour la première fois le {day:day}. La liste pour {partnerId} montre cet état.",
  withoutCanton: "Personnes sans canton, absentes de la liste pour {partnerId} : {count}. Importez le canton.",
  unknownList: "Aucun effectif, état des décisions ou décompte annuel de ce type n’a été accepté et conservé.",
  unknownAnswer: "Aucune réponse de ce type sur la prime tarifaire n’a été acceptée et conservée.",
  pruned: "La liste n’est plus conservée.",
  notReconcilable: "Cette liste ne peut pas être rapprochée de nos décisions.",
  notWorkedOut: "Ouvrez d’abord la page de la liste pour qu’elle soit préparée.",
} as const;

export const differenceDetails = {
  sides: "Chez nous : {ours}. Annoncé : {theirs}.",
  terms: "de {beginMonth:day} à {endMonth:day} à CHF {amount}",
  capped: "{terms}, plafonné",
  both: "{first} et {second}",
  none: "aucune",
  otherInsurer: "La décision a été envoyée à {partnerId}.",
  notListed: "La personne manque dans l’effectif.",
} as const;

export const rpFailures = {
  unchecked: "Seul ce qui a passé la vérification peut être confirmé.",
  interrupted: "Le service s’est arrêté avant la fin du travail.",
  noPackage: "Le paquet de la liste n’est pas enregistré.",
  notInArchive: "La liste manque dans l’archive.",
  noQuery: "La demande n’est pas enregistrée.",
  notApplicable: "Aucun traitement ne peut appliquer l’un des messages.",
  noParticipant: "{participantId} n’est plus un participant.",
  invalidMessage: "Message {messageId}, {path} : {detail}",
  behindFailed: "Les messages ne doivent pas devancer l’envoi {packageIds}, qui a échoué. Renvoyez-le ou classez-le.",
} as const;

export const journalReasons = {
  givenUp: "L’envoi {packageId} a échoué et a été classé.",
  successor: "{successor} succède à {predecessor} dès le {from:day}.",
  numbersReset: "{predecessor} réinitialise ses numéros d’ordre dès le {from:day}.",
} as const;
