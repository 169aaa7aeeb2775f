import { type Finding, findingSchema } from "@weibel/rules";

/** Release cd194a5 stored a finding's cell in its `path` alone, in this format. */
const RELEASED_PATH = /^(?:row (\d+), )?column (.*)$/s;

function withCell(finding: Finding): Finding {
  const [, row, column] = (!finding.cell && RELEASED_PATH.exec(finding.path)) || [];
  if (column === undefined) return finding;
  return { ...finding, cell: { row: row ? Number(row) : undefined, column } };
}

export const storedFindings = findingSchema.transform(withCell).array();
