import { type Fault, SchemaError, SchemaFolder } from "@weibel/codec";
import { xsdFaults } from "@weibel/rules";
import type { Config } from "@weibel/runtime";
import { errorCode } from "@weibel/runtime/errors";

const opened = new Map<string, Promise<SchemaFolder>>();

/** The folder is there, and holds nothing that tells of any type. */
class EmptyFolderError extends SchemaError {}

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
  if (schemas.size === 0) throw new EmptyFolderError(`The schema folder ${folder} holds no XSD.`);
  return schemas;
}

/** The installation's XSDs, if it has any. Throws `SchemaError` if they cannot be read. */
export async function schemasOf({
  schemas: { folder },
}: Config): Promise<SchemaFolder | undefined> {
  return folder === undefined ? undefined : openSchemas(folder);
}

/**
 * For receiving, which a faulty schema folder must hold up as little as can be. Only mail that
 * `dependsOnThem` waits, and only for a folder that cannot be read: delivered unchecked, it would stay so.
 */
export async function schemasIfAny(config: Config, dependsOnThem = false) {
  return schemasOf(config).catch((error: unknown) => {
    if (error instanceof EmptyFolderError || (error instanceof SchemaError && !dependsOnThem))
      return undefined;
    throw error;
  });
}

/** With no folder there is nothing to check. */
export async function checkAgainstXsd(
  folder: string | undefined,
  namespace: string | undefined,
  xml: Uint8Array,
  minorVersion?: string,
): Promise<Fault[]> {
  if (folder === undefined) return [];
  return xsdFaults(await openSchemas(folder), { namespace: namespace ?? "", minorVersion }, xml);
}
