import { reference } from "./reference.js";

/** The projects that `npm test` runs. */
const NPM_TEST = ["unit", "system"];

/** The rules whose id no passing test has expected and found. `note-findings.ts` collects them. */
function rulesNeverFound(ruleIds, tests) {
  const passed = tests.filter((test) => test.result().state === "passed");
  const found = new Set(passed.flatMap((test) => test.meta().found ?? []));
  return ruleIds.filter((id) => !found.has(id));
}

/** Fails a run of all of `npm test` in which some rule's finding was never seen. */
export default class RuleCoverage {
  onInit(vitest) {
    this.vitest = vitest;
  }

  async isWhole(modules, tests) {
    const { projects, config } = this.vitest;
    if (!NPM_TEST.every((name) => projects.some((project) => project.name === name))) return false;
    if (config.testNamePattern) return false;
    // With the reference folder nothing may skip, so a skipped test must not turn this check off.
    if (!reference && tests.some((test) => test.result().state === "skipped")) return false;
    const ran = new Set(modules.map(({ moduleId }) => moduleId));
    return (await this.vitest.globTestSpecifications())
      .filter(({ project }) => NPM_TEST.includes(project.name))
      .every(({ moduleId }) => ran.has(moduleId));
  }

  async onTestRunEnd(modules, _errors, reason) {
    const tests = modules.flatMap((module) => [...module.children.allTests()]);
    if (reason === "interrupted" || !(await this.isWhole(modules, tests))) return;
    const { rules } = await import("../../packages/rules/dist/index.js");
    const missing = rulesNeverFound(Object.keys(rules), tests);
    if (missing.length === 0) return console.log("Every rule's finding was seen by a test.");
    console.error(`No test has seen a finding of: ${missing.join(", ")}`);
    process.exitCode = 1;
  }
}
