import { z } from "zod";

/** Compiling a schema takes about as long as using it this often, and most commands use it once. */
const USES_BEFORE_COMPILING = 100;

const usage = new WeakMap<z.ZodType, { uses: number; form: z.ZodType }>();

/** The schema itself or, once it is much used, zod's compiled form of it. Their results are the same. */
export function fastest<Schema extends z.ZodType>(schema: Schema): z.ZodType<z.output<Schema>>;
export function fastest(schema: z.ZodType): z.ZodType {
  let known = usage.get(schema);
  if (!known) {
    known = { uses: 0, form: schema };
    usage.set(schema, known);
  }
  if (++known.uses === USES_BEFORE_COMPILING) known.form = z.compile(schema);
  return known.form;
}
