import { listTypes, schemasOf } from "@weibel/operations";
import type { Config } from "@weibel/runtime";
import { plural } from "../text.js";
import { about, type Diagnosis } from "./diagnosis.js";

const { ok, warning } = about("schemas.folder");

/** Compiles every XSD. A broken one only warns, since it disables nothing but its own type. */
export async function checkSchemas(config: Config): Promise<Diagnosis[]> {
  const schemas = await schemasOf(config);
  if (!schemas) return [];
  const { types, broken } = await listTypes(schemas);
  const added = types.filter(({ source }) => source === "xsd").length;
  const mend =
    "Get it anew from its publisher. Until then, what depends on it is not checked by it.";
  return [
    ok(
      `${plural(schemas.files.length - broken.length, "XSD")} in order, which add ${plural(added, "type")} to the catalogue.`,
    ),
    ...broken.map(({ problem }) => warning(problem, mend)),
  ];
}
