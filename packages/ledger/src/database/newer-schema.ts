export class NewerSchemaError extends Error {
  override name = "NewerSchemaError";

  constructor(found: number, known: number) {
    super(
      `The ledger has schema version ${found}, and this Weibel knows only ${known}. Upgrade Weibel.`,
    );
  }
}
