import { cite, premiumReduction } from "../catalogue/specifications.js";
import { advisory, fatal } from "./rule.js";

const rp = (section: string) => ({ document: cite(premiumReduction, section) });
const corrections = { document: "Weibel manual, Putting the books right" };
const imports = { document: "Weibel manual, Imports" };

/** Rules for what an agency or an insurer asks Weibel to do. */
export const rpOperationRules = {
  "import.file": fatal(imports, "The file is a table with the required columns"),
  "import.value": fatal(imports, "A cell has one possible meaning"),
  "import.conflict": fatal(imports, "A person's rows agree with each other and the register"),
  "import.column-ignored": advisory(imports, "Every heading names a known column"),
  "import.hidden-rows": advisory(imports, "A workbook hides none of the table's rows"),
  "import.other-sheet": advisory(imports, "No other sheet has rows like the table's"),
  "import.no-value": advisory(
    imports,
    "A cell with no value is empty, and not NULL or a first day",
  ),
  "import.end-withdrawn": advisory(imports, "A contract that has an end keeps one"),
  "import.premium-backdated": advisory(imports, "A new premium says from when it holds"),
  "import.other-insurer": advisory(rp("3.5.1"), "An annulled contract names the other insurer"),
  "import.suspension-short": advisory(rp("3.2.6"), "A military suspension lasts over 60 days"),
  "import.namesake": advisory(
    rp("3.2.11"),
    "A new AHV number of a known person names the previous one",
  ),
  "import.linked": advisory(
    rp("3.2.11"),
    "Linked AHV numbers are one person's, with one decree for a month",
  ),
  "rp.too-old": fatal(rp("3.2.4"), "A decree or stop reaches back four calendar years at most"),
  "rp.too-early": fatal(rp("3.2.4"), "A decree begins within 15 months"),
  "rp.id-reused": fatal(rp("3.2.11"), "A decree id is used once for a person"),
  "rp.id-shared": advisory(rp("3.2.11"), "A new decree's id was not given to someone else before"),
  "rp.overlap": fatal(rp("3.3.1"), "A person has one decree for a month"),
  "rp.decree-unknown": fatal(rp("3.4.3"), "A stop is for a decree in the ledger"),
  "rp.extension": fatal(rp("3.2.3"), "A stop does not extend its decree"),
  "rp.months-dropped": advisory(rp("3.2.3"), "A replacement runs as long as what it replaces"),
  "rp.partner": fatal(rp("4.3.10"), "The partner is one that this message can go to"),
  "rp.reference-day": fatal(rp("3.2.18"), "A reference day is over"),
  "rp.inventory-empty": advisory(rp("4.6.10"), "A decree inventory has a decree, or is not sent"),
  "rp.canton-unknown": advisory(rp("3.8.1"), "The register knows each person's canton"),
  "rp.register-empty": fatal(rp("3.2.15"), "The register is filled before it is reported on"),
  "rp.register-younger": advisory(rp("3.2.18"), "The register was filled by the reference day"),
  "rp.unregistered": advisory(rp("3.2.1"), "Everyone with a confirmed decree is in the register"),
  "rp.billed-again": advisory(rp("3.2.9"), "A take-over of earlier years says what was billed"),
  "rp.statement-year": fatal(rp("3.2.9"), "Statements go out in order, after their closing day"),
  "rp.answer": fatal(rp("3.2.13"), "An answer fits its request, and comes in sequence"),
  "rp.against-register": advisory(
    rp("3.3.2"),
    "What is confirmed by hand, a run would confirm too",
  ),
  "rp.not-found": fatal(rp("3.1"), "The list, the reaction or the import is in the ledger"),
  "rp.reason": fatal(corrections, "A correction gives its reason"),
  "rp.not-withdrawable": fatal(corrections, "Only what the partner has not received is withdrawn"),
  "rp.sent-already": advisory(corrections, "What is corrected or withdrawn has not been sent"),
  "rp.built-upon": advisory(corrections, "Nothing later rests on what is withdrawn"),
  "import.empty": advisory(imports, "A table has rows"),
  "rp.implausible": advisory(imports, "Amounts, ends and birth dates are of a usual size"),
  "rp.partner-unlisted": advisory(imports, "A row's partner is listed, where any are"),
  "rp.annuls": advisory(rp("3.2.3"), "A stop month is not before its decree begins"),
  "rp.not-in-force": advisory(rp("3.2.11"), "A repeated decree still holds as its row says"),
  "rp.bundle-failed": advisory(rp("3.2.13"), "The bundle that carries a decree has not failed"),
  "rp.premium-unknown": advisory(
    rp("3.2.5"),
    "The register has the premium of each month that is billed",
  ),
  "rp.succession": fatal(rp("3.2.10"), "A partner has one successor, and books have one owner"),
  "rp.succeeded": advisory(
    rp("3.2.10"),
    "Decrees go to an insurer that exists, and end when it does",
  ),
  "rp.query-year": fatal(
    rp("3.2.4"),
    "A premium query is for one of the last four years, this one or the next",
  ),
};
