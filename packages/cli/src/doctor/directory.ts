import { readOfficeList } from "@weibel/operations";
import { type Config, describeError } from "@weibel/runtime";
import { plural } from "../text.js";
import { about, type Diagnosis } from "./diagnosis.js";

const { ok, warning } = about("directory.offices");

/** A list that cannot be read only warns, since offices can still be given by their ids. */
export async function checkDirectory({ directory }: Config): Promise<Diagnosis[]> {
  if (directory.offices === undefined) return [];
  try {
    return [ok(`${plural((await readOfficeList(directory.offices)).size, "office")} with a name.`)];
  } catch (error) {
    return [warning(describeError(error), "Until it is mended, only the config names offices.")];
  }
}
