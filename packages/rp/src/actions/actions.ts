import { randomUUID } from "node:crypto";
import { rm, writeFile } from "node:fs/promises";
import type { RpRole } from "@weibel/ledger";
import { answerRows } from "@weibel/rules";
import type { Gateway } from "@weibel/runtime";
import { z } from "zod";
import { issueDecrees } from "../agency/issue-decrees.js";
import { queryInsurers } from "../agency/query-insurers.js";
import { type PremiumQueryRequest, queryPremiums } from "../agency/query-premiums.js";
import { importStops, stopDecree } from "../agency/stop-decree.js";
import { RP_ROLES } from "../books/books.js";
import { withdraw } from "../books/withdraw.js";
import { answerRequests } from "../insurer/answer-requests.js";
import { importInsured } from "../insurer/import-insured.js";
import type { ImportRequest } from "../requests/table-import.js";
import { takeOverDecrees } from "../taking-over/take-over.js";
import { takeOverBilled } from "../taking-over/take-over-billed.js";
import { storedFindings } from "./stored-findings.js";

// What a clerk can do in the console, and the operation that does it.

/** As a form sends them: all text, and a ticked box as `true`. An empty field is absent. */
export type ActionFields = Partial<Record<string, string>>;

const count = z.number().int().optional();

/** In the order in which they are shown. Each operation gives some of them. */
const counts = z.object({
  rows: count,
  issued: count,
  stopped: count,
  takenOver: count,
  billed: count,
  corrected: count,
  queued: count,
  added: count,
  changed: count,
  mutations: count,
  answered: count,
  withdrawn: count,
  sent: count,
  unchanged: count,
});

export const RESULT_COUNTS = counts.keyof().options;

/** The other counts say what was read, or what stays as it is. */
export const CHANGE_COUNTS = RESULT_COUNTS.filter(
  (name) => name !== "rows" && name !== "sent" && name !== "unchanged",
);

export const actionResultSchema = counts.extend({
  findings: storedFindings.default([]),
  journalId: z.string().nullish(),
  /** Whom a withdrawal concerns. */
  vns: z.array(z.string()).optional(),
  /** Whom a stop concerns, which may be a whole family. */
  stops: z.array(z.object({ vn: z.string(), stopMonth: z.string() })).optional(),
});

export type ActionResult = z.output<typeof actionResultSchema>;

interface Definition {
  roles: readonly RpRole[];
  takesTable: boolean;
  run(
    gateway: Gateway,
    request: ImportRequest,
    fields: ActionFields,
  ): Promise<z.input<typeof actionResultSchema>>;
}

const ofTable = (roles: readonly RpRole[], run: Definition["run"]): Definition => ({
  roles,
  takesTable: true,
  run,
});

const ofForm = (roles: readonly RpRole[], run: Definition["run"]): Definition => ({
  roles,
  takesTable: false,
  run,
});

export const rpActions = {
  "import-decrees": ofTable(["rp-agency"], (gateway, request, { replace }) =>
    issueDecrees(gateway, { ...request, replace: replace === "true" }),
  ),
  "import-stops": ofTable(["rp-agency"], (gateway, request) => importStops(gateway, request)),
  query: ofTable(["rp-agency"], (gateway, request, { to }) =>
    queryInsurers(gateway, { ...request, to: idsIn(to) }),
  ),
  "query-premiums": ofTable(["rp-agency"], (gateway, request, fields) =>
    askForPremiums(gateway, request, fields),
  ),
  "query-all-premiums": ofForm(["rp-agency"], (gateway, request, fields) =>
    askForPremiums(gateway, { ...request, file: undefined }, fields),
  ),
  "import-insured": ofTable(["insurer"], (gateway, request, { replace, correct }) =>
    importInsured(gateway, { ...request, correct, replace: replace === "true" }),
  ),
  "import-answers": ofTable(["insurer"], (gateway, request) => answerRequests(gateway, request)),
  "take-over": ofTable(RP_ROLES, (gateway, request, { billedThrough, correct }) =>
    takeOverDecrees(gateway, { ...request, billedThrough, correct }),
  ),
  "take-over-billed": ofTable(RP_ROLES, async (gateway, request) => {
    const { partners, ...result } = await takeOverBilled(gateway, {
      ...request,
      files: [request.file],
    });
    return { ...result, billed: partners.reduce((sum, { records }) => sum + records, 0) };
  }),
  issue: ofForm(["rp-agency"], (gateway, request, row) => issueOne(gateway, request, row, false)),
  replace: ofForm(["rp-agency"], (gateway, request, row) => issueOne(gateway, request, row, true)),
  stop: ofForm(["rp-agency"], async (gateway, request, fields) => {
    // Without a month the operation annuls, so an empty field must not pass for that wish.
    const { decreeId = "", vn = "", stopMonth = "", annul, everyone } = fields;
    const { stops, journalId } = await stopDecree(gateway, {
      ...{ ...request, decreeId },
      vn: everyone === "true" ? undefined : vn,
      stopMonth: annul === "true" ? undefined : stopMonth,
    });
    return { stopped: stops.length, stops, journalId };
  }),
  withdraw: ofForm(RP_ROLES, (gateway, request, fields) => {
    const { decreeId = "", vn = "", everyone, reason = "" } = fields;
    const whose = everyone === "true" ? undefined : vn;
    return withdraw(gateway, { ...request, decreeId, vn: whose, reason });
  }),
  "withdraw-import": ofForm(RP_ROLES, (gateway, request, { importId = "", reason = "" }) =>
    withdraw(gateway, { ...request, importId, reason }),
  ),
  answer: ofForm(["insurer"], (gateway, { as, test, dryRun }, fields) => {
    // The pending change also holds what the request was about, for its page.
    const given = Object.entries(fields).filter(([name]) => name in answerRows.columns.names);
    return answerRequests(gateway, { as, test, dryRun, cells: Object.fromEntries(given) });
  }),
};

export type ActionName = keyof typeof rpActions;

export const ACTION_NAMES = Object.keys(rpActions).filter(
  (name): name is ActionName => name in rpActions,
);

const idsIn = (text: string | undefined) => text?.split(/[\s,;]+/).filter(Boolean);

async function askForPremiums(
  gateway: Gateway,
  request: Omit<PremiumQueryRequest, "year">,
  { year = "", to }: ActionFields,
) {
  const { lists, findings } = await queryPremiums(gateway, { ...request, year, to: idsIn(to) });
  return { queued: lists.length, findings };
}

/** As a table of one row, so that a form takes the same spellings and checks as an import. */
async function issueOne(
  gateway: Gateway,
  request: ImportRequest,
  row: ActionFields,
  replace: boolean,
) {
  const file = `${request.file}-${randomUUID()}`;
  try {
    await writeFile(file, JSON.stringify(row), { mode: 0o600 });
    const { rows: _, ...result } = await issueDecrees(gateway, { ...request, file, replace });
    return result;
  } finally {
    await rm(file, { force: true });
  }
}
