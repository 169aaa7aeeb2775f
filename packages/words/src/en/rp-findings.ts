// The English is a finding's `message`, and so names columns and options as a program does. The
// other languages are read in the console, and use its labels.

/** An agency issues and stops decrees. */
export const rpDecrees = {
  idReused: "This person already has another decree with this id. Give it a new one.",
  idShared: "An earlier import has given this id to {vn}, and a stop of the id reaches both. Unless they are one family under one decree, give it a new id.",
  earliestBegin: "A decree can begin in {month} at the earliest.",
  latestBegin: "A decree can begin in {month} at the latest.",
  overlap: "The person has a decree for {beginMonth} to {endMonth} with {partnerId}. Stop or replace it.",
  rowsOverlap: "An earlier row gives this person a decree for some of these months. Correct one of them.",
  monthsDropped: "The replaced decree also ran from {beginMonth} to {endMonth}. Issue one for those months if they are due.",
  extendsEnded: "The decree ends in {month} and cannot be extended. Issue a new one.",
  extendsAnnulled: "The decree is annulled and cannot be extended. Issue a new one.",
  earliestStop: "A decree can be stopped as of {month} at the earliest.",
  monthOrAnnul: "Give either the last month that stays, or yes for annul.",
  idZeroNeedsVn: "Many people have decree id 0. Give the AHV number.",
  unknown: "The ledger has no such decree, or the insurer has rejected it.",
  succeeded: "{predecessor} is succeeded by {successor}, so this and all such rows go there.",
  bundleFailed: "Its bundle {packageId} has failed. Resend that, or dismiss it and import again.",
  bundleDismissed: "Its bundle {packageId} was dismissed. If it never arrived, withdraw the decree and import again.",
  sentAlready: "The decree has gone out with another name or address, and stays so. That holds for all such rows.",
} as const;

/** Whom something goes to, and who has succeeded whom. */
export const rpPartners = {
  noSedexId: "Give a sedex id, such as 7-27-1.",
  ownId: "This is our own id. Give the partner's.",
  noInsurers: "Name the insurers, or list them as partners with a bagNumber.",
  noRecipient: "Name the partner who asked for it.",
  noCanton: "List {partnerId} under partners, with its canton.",
  hasSuccessor: "{predecessor} is succeeded by {successor}. If that is wrong, withdraw it from the journal.",
  decreesRunOn: "{count} of the decrees with {insurerId} run past that day. After a merger, replace them from then on.",
  noBooks: "This ledger has no books under that id.",
  bothHaveBooks: "Both ids have books. Move the decrees with weibel rp hand-over and take-over.",
} as const;

/** An insurer imports its insured, and either side links AHV numbers. */
export const rpRegister = {
  empty: "Fill the register with weibel rp import-insured first.",
  endsBeforeStart: "The contract ends before it starts. To annul it, give the day before its start.",
  endedByThen: "The contract has ended by then.",
  otherBirthDate: "Row {row} gives this AHV number another birth date.",
  sameDays: "Row {row} has a contract for the same days. Give the earlier one an end.",
  otherEnd: "Row {row} gives this contract another end or other insurers.",
  otherData: "Row {row} has other data for this contract. Say with validFrom when each begins.",
  endsLaterContract: "This overlaps a contract in the register that starts later, and would end its cover. Correct the dates, or import all of the person's rows with --replace.",
  endWithdrawn: "The register had an end for this contract. Without it, the contract runs on and is billed.",
  annulled: "An annulled contract is announced as a change of insurer. Until you name the other one, the agency is not told.",
  backdated: "This changes the premium of earlier years too. If it is a new one, give validFrom.",
  shortSuspension: "Only a service of more than 60 days on end suspends the insurance. This one is shorter, and yet its whole months are billed as zero.",
  linkedToStranger: "That number has another birth date. If it is someone else's, use weibel rp unlink.",
  linkedOverlap: "Under both numbers together, the person has two decrees for a month. One must be stopped.",
  namesake: "{vn} has the same names and birth date. If that was this person's number, give it as previousVn.",
  notLinked: "This number is linked to no other.",
} as const;

/** An insurer answers decrees, stops and queries. */
export const rpAnswers = {
  unknownRequest: "No decree, stop or query with this id has been accepted.",
  ambiguousRequest: "Several requests have this id. Add senderId and decreeId.",
  outOfTurn: "A lower number for this person is unanswered. Answer it first.",
  answered: "This request has had another answer, which cannot be taken back.",
  rowsDiffer: "Another row answers this request differently.",
  confirmOrReject: "Confirm or reject a decree or a stop.",
  confirmOrNone: "Answer a query with confirm for each contract, or with none.",
  reasonUnwanted: "Only a rejection has a reason.",
  reasonUnknown: "Give one of {reasons}.",
  reasonDetail: "Reason {reason} needs it. Add it.",
  overlap: "The person has a confirmed decree for these months. Reject this one with reason 6.",
  noPremium: "The decree is capped at a premium that the register lacks. Import it, or give premium, accident and contractStartDate.",
  againstRegister: "A run would reject this with reason {reason}: {why}",
  noContract: "The register has no contract. Give premium, accident and contractStartDate.",
} as const;

/** Something is withdrawn or dismissed. */
export const rpCorrections = {
  noReason: "Say in up to {length} characters why the books are corrected.",
  sentAlready: "What has gone out cannot be withdrawn. Stop or replace it.",
  unknownDecree: "The ledger has no such decree.",
  unknownLine: "Give an id that weibel rp journal lists.",
  unknownReactions: "Give ids that weibel rp reactions lists.",
  monthsTaken: "Decree {decreeId} has months that this has freed. Withdraw or stop that one first.",
  undoRegister: "An earlier release kept no record of what this import changed. Import the right rows, with --correct.",
  undoNewId: "Record the change of id the other way round.",
  undoUnlink: "Link the numbers again with previousVn.",
  undoWithdrawal: "Import what was withdrawn again.",
  undoGivenUp: "Import what the bundle held again.",
  sentImport: "What has gone out cannot be withdrawn. Add --annul to annul those decrees.",
  sentStop: "A stop that has gone out stays. Issue a new decree for the months that are due after all.",
  sentQueries: "Queries that have gone out stay. They change nothing in the books.",
  answeredAlready: "A decree that we have answered stays. Only the canton can stop it.",
  decreeOrImport: "Give either a decree id or --import. Only an import takes --annul.",
  changedSince: "Line {line} of the journal has changed {count} of these people since, and they stay as they are. Withdraw that line first, or import their right rows.",
  confirmedSince: "{count} of the new people have had a decree confirmed since, and stay. Import the end of their contract, so that the canton is told.",
} as const;

/** Decrees and billing from before Weibel are taken over. */
export const rpTakeOver = {
  onlyInsurers: "This is for insurers, and takes a year.",
  yearNotOver: "Give a year that is over.",
  otherTerms: "This decree was taken over with other terms. If those were wrong, repeat this with --correct.",
  unregistered: "What was billed follows from the register, which lacks this person. Import them first.",
  billedAgain: "The next statement will bill these decrees for earlier years too. If that was done before, repeat this with --billed-through, or take over what was billed.",
  negativeAmount: "Give what each month was billed in the end, which is not below zero.",
  futureYear: "No statement has billed a year that is still to come.",
  repeatedMonths: "Row {row} has some of these months. Give each month once, as it stands in the end.",
  mixedFiles: "Give either tables or statements.",
  emptyZip: "This zip has no message in it.",
  noStatement: "This is no annual statement (5214).",
  testMismatch: "Test and production statements do not mix.",
  notForUs: "This statement is for {recipientId}, and not for us.",
  repeatedYear: "Another file has the same year. Give each statement once.",
} as const;

/** Statements, inventories and premium queries are sent or read. */
export const rpLists = {
  queryYear: "Give one of the last four years, this one or the next.",
  noYear: "Give a year such as 2026.",
  closingDay: "Give a day in the statement's year.",
  notClosed: "The books close on {day}. Until then, a dry run shows the total so far.",
  billedAlready: "{partnerId} is billed through {year}. Corrections go into the next statement.",
  unregistered: "The register lacks {count} of the people with a decree from {partnerId}, so nothing is billed for them. Import them.",
  notBilled: "The register has no premium for {beginMonth} to {endMonth}, so they are not billed. Import it with --correct.",
  billedWithoutPremium: "The register has no premium for {beginMonth} to {endMonth}, so they are billed with a premium of 0.00. Import it with --correct.",
  referenceDay: "Give yesterday or an earlier day.",
  period: "Give an end that is not before the beginning.",
  noDecrees: "No decree with {partnerId} was in force, so nothing was sent.",
  registerYounger: "The register was first filled on {day}. The list for {partnerId} shows that state.",
  withoutCanton: "{count} people have no canton and are not in the list for {partnerId}. Import it.",
  unknownList: "No such inventory or statement has been accepted and kept.",
  unknownAnswer: "No such answer to a premium query has been accepted and kept.",
  pruned: "The list has been pruned.",
  notReconcilable: "This list is not compared with any books of ours.",
  notWorkedOut: "Open the list's page to work this out first.",
} as const;

/** What a reconciliation says about one difference. */
export const differenceDetails = {
  sides: "Ours: {ours}. Theirs: {theirs}.",
  terms: "{beginMonth:day} to {endMonth:day} at CHF {amount}",
  capped: "{terms}, capped",
  both: "{first} and {second}",
  none: "none",
  otherInsurer: "The decree is with {partnerId}.",
  notListed: "The person is not in the list.",
} as const;

/** Why a task of the console, or a part of a run, has not been done. */
export const rpFailures = {
  unchecked: "Only an order that has passed its check can be confirmed.",
  interrupted: "The api worker stopped before this was finished.",
  noPackage: "The list's package is not in the ledger.",
  notInArchive: "The list is missing from the archive.",
  noQuery: "The query is not in the ledger.",
  notApplicable: "No run can apply one of the messages.",
  noParticipant: "{participantId} is no longer a participant.",
  invalidMessage: "Message {messageId}, {path}: {detail}",
  behindFailed: "They must not overtake the failed sending {packageIds}. Resend or dismiss it.",
  planChanged: "The books have changed since the check, and this would now do something else. Check it again.",
  unfit: "Fill this in with one of the values that it takes.",
} as const;

/** The lines of the journal that Weibel explains itself. */
export const journalReasons = {
  givenUp: "Sending {packageId} has failed, and was dismissed.",
  successor: "{predecessor} is {successor} from {from}.",
  numbersReset: "{predecessor} numbers anew from {from}.",
} as const;

/** What is allowed, but may not be meant. */
export const rpDoubts = {
  noRows: "The file has only headings, so nothing is imported.",
  highAmount: "This is more than CHF {limit} for one month. Check the decimal point, and that it is not a year's sum.",
  farEnd: "The decree runs until {month}, which is more than {years} years ahead. Check the year.",
  unborn: "This birth date is in the future. Check the year.",
  unlisted: "{partnerId} is not among the partners. Check the id, in this and all such rows.",
  annuls: "The decree begins only in {month}, so this annuls all of it.",
  annulled: "This decree was annulled, so the person gets nothing from this row. To grant it again, give it a new id.",
  declined: "The insurer has declined this decree, so the person gets nothing from this row. To send it again, give it a new id.",
  shortened: "This decree was stopped as of {month}, and stays so. Later months need a decree with a new id.",
} as const;
