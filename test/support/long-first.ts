import { BaseSequencer } from "vitest/node";

/** Files that mostly wait take turns with busy ones, so that no core is idle. */
const FIRST = ["faults/poison", "faults/silence", "xsd-bundle", "xsd-conformance", "small-heap"];
const AFTER_UNIT_TESTS = [
  ...["volumes/shares", "console/premium-reduction", "receiving/any-type", "installing/redis"],
  ...["operating/going-back", "api/every-route", "upgrading/upgrade"],
  ...["console/rp-corrections", "installing/restore", "api/openapi", "rp/random-traffic"],
  ...["operating/embedded", "rp/guides", "installing/kubernetes", "printing/reading"],
];

function rankOf({ moduleId, project }) {
  const order = [...FIRST, "unit", ...AFTER_UNIT_TESTS];
  const named = order.findIndex((name) => moduleId.endsWith(`/${name}.test.ts`));
  if (named >= 0) return named;
  // A worker ends when the next file is of another project, so the unit tests stay together.
  return project.name === "unit" ? FIRST.length : order.length;
}

/** Starts the long files first. In a fresh clone Vitest goes by size, and some of them are small. */
export default class LongFirst extends BaseSequencer {
  async sort(files) {
    return (await super.sort(files)).sort((a, b) => rankOf(a) - rankOf(b));
  }
}
