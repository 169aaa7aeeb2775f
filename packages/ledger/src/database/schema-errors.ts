/** The ledger's schema and this process do not fit. */
export class SchemaMismatchError extends Error {}

export class NewerSchemaError extends SchemaMismatchError {
  override name = "NewerSchemaError";

  constructor(found: number, known: number) {
    super(
      `The ledger has schema version ${found}, and this Weibel knows only ${known}. Upgrade Weibel.`,
    );
  }
}

/** As when an old backup has been loaded under running workers. */
export class OlderSchemaError extends SchemaMismatchError {
  override name = "OlderSchemaError";

  constructor(found: number, known: number) {
    super(
      `The ledger has gone from schema version ${known} to ${found}. Check DATABASE_URL, or run weibel migrate.`,
    );
  }
}

export class OlderProcessesError extends SchemaMismatchError {
  override name = "OlderProcessesError";

  constructor(from: number, to: number, processes: string[]) {
    super(
      `The ledger must go from schema version ${from} to ${to}, and cannot while an older Weibel is connected: ${processes.join("; ")}. Stop those first.`,
    );
  }
}
