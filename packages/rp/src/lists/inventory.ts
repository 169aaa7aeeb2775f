import {
  type Db,
  entriesWithPartner,
  firstRegisterDay,
  isRegisterFilled,
  partnersOfBook,
  registerOn,
} from "@weibel/ledger";
import { refusal, sendingFindings } from "@weibel/operations";
import {
  type Days,
  decreeElementsOf,
  decreesOf,
  fault,
  insuranceResults,
  knownOn,
  later,
  monthOf,
  overlap,
  type RuleFault,
  spelled,
  zurichDay,
} from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { words } from "@weibel/words";
import {
  type ActingBook,
  actingBook,
  type Changing,
  cantonOf,
  checkPartner,
  inBook,
  refuseIfAny,
  wantsSupplementaryData,
} from "../books/books.js";
import { readOption } from "../requests/options.js";
import { type List, type ListResult, sendList } from "./send-list.js";

export interface InventoryRequest extends Changing {
  /** Without any, an agency reports to every insurer in its ledger. An insurer must name them. */
  to?: string[] | undefined;
  /** The reference day, which must be over. */
  inventoryDate: string;
  beginDate: string;
  endDate: string;
}

interface Inventory {
  partnerId: string;
  frame: Pick<InventoryRequest, "inventoryDate" | "beginDate" | "endDate">;
}

/** An agency's decrees or an insurer's insured, as they stood on a reference day (§3.7, §3.8). */
export async function sendInventory(
  gateway: Gateway,
  request: InventoryRequest,
): Promise<ListResult> {
  const book = await actingBook(gateway, request);
  const frame = {
    inventoryDate: readOption("inventoryDate", spelled.day, request.inventoryDate),
    beginDate: readOption("beginDate", spelled.dayOrMonth("begin"), request.beginDate),
    endDate: readOption("endDate", spelled.dayOrMonth("end"), request.endDate),
  };
  const today = zurichDay(gateway.clock.now());
  if (frame.inventoryDate >= today) {
    throw refusal("rp.reference-day", "inventoryDate", words.rpLists.referenceDay);
  }
  if (frame.endDate < frame.beginDate) {
    throw refusal("rp.period", "endDate", words.rpLists.period);
  }
  return inBook(gateway, book, request, async (tx) => {
    const warnings: RuleFault[] = [];
    const lists: ListResult["lists"] = [];
    for (const partnerId of await recipientsOf(gateway, tx, book, request.to ?? [])) {
      const inventory = { partnerId, frame };
      const list =
        book.role === "insurer"
          ? insuredList(gateway, tx, book, inventory, warnings)
          : decreeList(tx, book, inventory, today);
      const { sent } = await sendList(gateway, tx, book, list, request);
      lists.push(sent);
      if (sent.state !== "empty") continue;
      warnings.push(fault("rp.inventory-empty", "", words.rpLists.noDecrees({ partnerId })));
    }
    return { ok: true, lists, findings: sendingFindings(warnings) };
  });
}

async function recipientsOf({ config, clock }: Gateway, tx: Db, book: ActingBook, named: string[]) {
  refuseIfAny(named.flatMap((id) => [...checkPartner(book, id, "to")]));
  const recipients =
    named.length > 0 || book.role === "insurer"
      ? named
      : await partnersOfBook(tx, book, zurichDay(clock.now()));
  if (recipients.length === 0) throw refusal("rp.partner", "to", words.rpPartners.noRecipient);
  if (book.role === "rp-agency") return new Set(recipients);
  if (!(await isRegisterFilled(tx, book))) {
    throw refusal("rp.register-empty", "", words.rpRegister.empty);
  }
  const unknown = recipients.find((id) => !cantonOf(config, id));
  if (unknown) throw refusal("rp.partner", "to", words.rpPartners.noCanton({ partnerId: unknown }));
  return new Set(recipients);
}

function decreeList(
  tx: Db,
  book: ActingBook,
  { partnerId, frame }: Inventory,
  today: string,
): List {
  const period = { beginMonth: monthOf(frame.beginDate), endMonth: monthOf(frame.endDate) };
  async function* pages() {
    for await (const people of entriesWithPartner(tx, book, partnerId, today)) {
      yield people
        .flatMap((entries) => decreesOf(entries, knownOn(frame.inventoryDate)))
        .filter((decree) => overlap(decree, period))
        .map((decree) => ({
          ...decreeElementsOf(decree),
          lastBusinessProcessId: decree.lastNumber,
        }));
    }
  }
  const wrap = <Records>(decreeInventoryElement: Records) => ({ decreeInventoryElement });
  return {
    kind: "decreeInventory",
    partnerId,
    frame,
    body: (stream) => wrap(stream(pages(), wrap)),
  };
}

function insuredList(
  { config }: Gateway,
  tx: Db,
  book: ActingBook,
  { partnerId, frame }: Inventory,
  warnings: RuleFault[],
): List {
  const days: Days = { begin: frame.beginDate, end: frame.endDate };
  const canton = cantonOf(config, partnerId);
  const supplementary = wantsSupplementaryData(config, partnerId);
  async function* pages() {
    let unplaced = 0;
    // An empty list would tell the canton that nobody was insured.
    const day = later(frame.inventoryDate, (await firstRegisterDay(tx, book)) ?? "");
    if (day > frame.inventoryDate) {
      const advice = words.rpLists.registerYounger({ day, partnerId });
      warnings.push(fault("rp.register-younger", "inventoryDate", advice));
    }
    for await (const people of registerOn(tx, book, day)) {
      unplaced += people.filter((insured) => !insured.canton).length;
      yield people
        .filter((insured) => insured.canton === canton)
        .flatMap((insured) => insuranceResults(insured, days, supplementary));
    }
    if (unplaced === 0) return;
    const advice = words.rpLists.withoutCanton({ count: unplaced, partnerId });
    warnings.push(fault("rp.canton-unknown", "", advice));
  }
  const wrap = <Records>(insuranceQueryResult: Records) => ({ insuranceQueryResult });
  return {
    kind: "insuranceInventory",
    partnerId,
    frame,
    body: (stream) => wrap(stream(pages(), wrap)),
  };
}
