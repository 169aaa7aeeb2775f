import { type Fault, SchemaError, SchemaFolder } from "@weibel/codec";
import { fault } from "@weibel/rules";
import { errorCode } from "@weibel/runtime";

/** libxml2 holds the whole document, at about ten times its size. */
export const LARGEST_FOR_XSD = 32 * 1024 * 1024;

const opened = new Map<string, Promise<SchemaFolder>>();

/** Compiling is slow, so each folder is read once in a process. */
export function openSchemas(folder: string): Promise<SchemaFolder> {
  const schemas = opened.get(folder) ?? read(folder);
  opened.set(folder, schemas);
  schemas.catch(() => opened.delete(folder));
  return schemas;
}

async function read(folder: string): Promise<SchemaFolder> {
  const schemas = await SchemaFolder.open(folder).catch((error: unknown) => {
    const code = errorCode(error);
    throw code ? new SchemaError(`Cannot read the schema folder ${folder} (${code}).`) : error;
  });
  if (schemas.size === 0) throw new SchemaError(`The schema folder ${folder} holds no XSD.`);
  return schemas;
}

/** With no folder there is nothing to check. `xml` is absent where the message is too large. */
export async function checkAgainstXsd(
  folder: string | undefined,
  namespace: string | undefined,
  xml: Uint8Array | undefined,
): Promise<Fault[]> {
  if (folder === undefined) return [];
  const schemas = await openSchemas(folder);
  if (!namespace || !schemas.has(namespace)) {
    return [
      fault(
        "xsd.missing",
        "",
        "The schema folder has no XSD for this namespace, so only Weibel's rules were checked.",
      ),
    ];
  }
  if (!xml)
    return [
      fault("xsd.missing", "", "The message is over 32 MB, so only Weibel's rules were checked."),
    ];
  return schemas.validate(namespace, xml);
}
