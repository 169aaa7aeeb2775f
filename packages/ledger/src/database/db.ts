import {
  CamelCasePlugin,
  Kysely,
  PostgresDialect,
  type PostgresPool,
  type UnknownRow,
} from "kysely";
import type {
  ApiRequestTable,
  AuditTable,
  ProviderUserTable,
  SessionTable,
  TokenTable,
} from "../access/tables.js";
import type { CaseTable, EventReportTable, FormTable } from "../cases/tables.js";
import type { DeliveryTable, WebhookCallTable } from "../delivering/tables.js";
import type { EventTable } from "../events/tables.js";
import type { WorkTable } from "../jobs/tables.js";
import type { InboxFileTable, MessageTable, PackageTable } from "../mail/tables.js";
import type { DoubtTable } from "../recovery/tables.js";
import type { RpTables } from "../rp/tables.js";
import type { IdempotencyTable, ReceiptTable, TransmissionTable } from "../sending/tables.js";
import type { TallyView } from "../status/tables.js";
import type { LineStateTable } from "../work-list/tables.js";

export interface Tables extends RpTables {
  installation: { id: string; secret: string };
  package: PackageTable;
  inboxFile: InboxFileTable;
  message: MessageTable;
  delivery: DeliveryTable;
  event: EventTable;
  work: WorkTable;
  transmission: TransmissionTable;
  receipt: ReceiptTable;
  idempotency: IdempotencyTable;
  businessCase: CaseTable;
  form: FormTable;
  eventReport: EventReportTable;
  tally: TallyView;
  webhookCall: WebhookCallTable;
  token: TokenTable;
  session: SessionTable;
  providerUser: ProviderUserTable;
  apiRequest: ApiRequestTable;
  audit: AuditTable;
  lineState: LineStateTable;
  doubt: DoubtTable;
}

/** The pool or a transaction. Every query is a function that takes one. */
export type Db = Kysely<Tables>;

/** Runs a query, and chooses its connection. */
export type Reading = <T>(read: (db: Db) => Promise<T>) => Promise<T>;

/** Renames the columns and leaves their values alone, which Kysely would look into one by one. */
class ColumnNames extends CamelCasePlugin {
  protected override mapRow(row: UnknownRow): UnknownRow {
    const renamed: UnknownRow = {};
    for (const name in row) renamed[this.camelCase(name)] = row[name];
    return renamed;
  }
}

export function dbOver(pool: PostgresPool): Db {
  const dialect = new PostgresDialect({ pool });
  return new Kysely<Tables>({ dialect, plugins: [new ColumnNames()] });
}
