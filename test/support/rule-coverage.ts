/** The rules whose id no passing test has expected and found. `note-findings.ts` collects them. */
function rulesNeverFound(ruleIds, tests) {
  const passed = tests.filter((test) => test.result().state === "passed");
  const found = new Set(passed.flatMap((test) => test.meta().found ?? []));
  return ruleIds.filter((id) => !found.has(id));
}

/** Fails a run of all the tests in which some rule's finding was never seen. */
export default class RuleCoverage {
  onInit(vitest) {
    this.vitest = vitest;
  }

  async onTestRunEnd(modules, _errors, reason) {
    const tests = modules.flatMap((module) => [...module.children.allTests()]);
    const files = await this.vitest.globTestSpecifications();
    const isWhole =
      modules.length >= files.length &&
      this.vitest.config.project.length === 0 &&
      tests.every((test) => test.result().state !== "skipped");
    if (!isWhole || reason === "interrupted") return;
    const { rules } = await import("../../packages/rules/dist/index.js");
    const missing = rulesNeverFound(Object.keys(rules), tests);
    if (missing.length === 0) return console.log("Every rule's finding was seen by a test.");
    console.error(`No test has seen a finding of: ${missing.join(", ")}`);
    process.exitCode = 1;
  }
}
