// Each alert, in promtool, with two installations in one Prometheus: one goes wrong and one does not.
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { workers } from "@weibel/cli";
import { describe, expect, test } from "vitest";
import { helm } from "../installing/support/manifests.js";
import { plainAlerts } from "../installing/support/monitoring.js";
import { run } from "../installing/support/programs.js";
import { scratchFolder } from "../support/scratch.js";

const RUNBOOK = "https://git.example.ch/weibel/blob/main/docs/runbook.md";
const GONE = "stale";

/**
 * `series` has each metric's sound value, and the one that it takes in the tenth minute if they
 * differ. `after` is the number of minutes until the alert fires, and `fires` are its labels.
 */
const CASES = [
  {
    alert: "WeibelDown",
    series: { 'worker_info{worker="api"}': [1, GONE] },
    after: 5,
    fires: { critical: "No Weibel worker answers" },
  },
  {
    alert: "WeibelSourceDown",
    series: { 'source_up{source="ledger"}': [1, 0], 'source_up{source="inbox"}': [1] },
    after: 5,
    labels: { source: "ledger" },
    fires: { critical: "Weibel cannot read its ledger" },
  },
  ...workers.map(({ name }) => ({
    alert: name === "ingest" ? "WeibelIngestMissing" : "WeibelWorkerMissing",
    series: running(name),
    after: 5,
    labels: name === "ingest" ? {} : { worker: name },
    fires: { critical: `No ${name} worker is running` },
  })),
  {
    alert: "WeibelLedgerWentBack",
    series: { ledger_went_back: [0, 1] },
    after: 1,
    fires: { critical: "The ledger has gone back to an older state" },
  },
  {
    alert: "WeibelRedisDown",
    series: { 'redis_up{pod="a"}': [1, 0], 'redis_up{pod="b"}': [1] },
    after: 5,
    fires: { critical: "A worker cannot reach Redis" },
  },
  {
    alert: "WeibelDiskLow",
    series: {
      'disk_free_bytes{folder="dataDir"}': [10e9, 9.9e9],
      'disk_size_bytes{folder="dataDir"}': [100e9],
    },
    after: 15,
    labels: { folder: "dataDir" },
    fires: { warning: "The volume of dataDir has under a tenth free" },
  },
  {
    alert: "WeibelDiskFull",
    series: { 'disk_free_bytes{folder="sedex.inbox"}': [500e6, 499e6] },
    after: 5,
    labels: { folder: "sedex.inbox" },
    fires: { critical: "The volume of sedex.inbox has under 500 MB free" },
  },
  {
    alert: "WeibelAdapterFault",
    series: { 'adapter_check_ok{check="moveToWorkingFolder"}': [1, 0] },
    after: 15,
    labels: { check: "moveToWorkingFolder" },
    fires: { critical: "The sedex adapter fails its check moveToWorkingFolder" },
  },
  {
    alert: "WeibelAdapterSilent",
    series: { adapter_report_age_seconds: [900, 901] },
    after: 5,
    fires: { critical: "The sedex adapter has not reported for over 15 minutes" },
  },
  {
    alert: "WeibelCertificateExpiring",
    series: { adapter_certificate_days: [30, 7] },
    after: 60,
    fires: { warning: "The sedex adapter's certificate has under 30 days left" },
  },
  {
    alert: "WeibelCertificateExpiring",
    series: { adapter_certificate_days: [30, 6.9] },
    after: 60,
    fires: {
      warning: "The sedex adapter's certificate has under 30 days left",
      critical: "The sedex adapter's certificate has under 7 days left",
    },
  },
  {
    alert: "WeibelWorkStuck",
    series: {
      'work_oldest_age_seconds{queue="deliver"}': [900, 901],
      'work_oldest_age_seconds{queue="validate"}': [900],
    },
    after: 5,
    labels: { queue: "deliver" },
    fires: { critical: "Work in deliver has waited for over 15 minutes" },
  },
  {
    alert: "WeibelInboxStuck",
    series: { inbox_oldest_age_seconds: [900, 901] },
    after: 5,
    fires: { critical: "A file has lain in the inbox for over 15 minutes" },
  },
  {
    alert: "WeibelOutboxStuck",
    series: { outbox_oldest_age_seconds: [1800, 1801] },
    after: 5,
    fires: { critical: "The sedex adapter has left a file in the outbox for over 30 minutes" },
  },
  {
    alert: "WeibelSilent",
    // promtool's clock begins at 0, so the second of these is four days old in the tenth minute.
    series: { last_arrival_timestamp_seconds: [0, 599 - 4 * 86_400] },
    after: 15,
    fires: { warning: "Nothing has arrived for four days" },
  },
  {
    alert: "WeibelReceiptMissing",
    series: { 'attention{kind="unconfirmed"}': [0, 1], 'attention{kind="request"}': [1] },
    after: 15,
    fires: { warning: "A sending has no final receipt" },
  },
  {
    alert: "WeibelSendingFailed",
    series: { 'attention{kind="failed"}': [0, 1], 'attention{kind="request"}': [1] },
    after: 5,
    fires: { critical: "A sending has failed" },
  },
  {
    alert: "WeibelNeedsPerson",
    series: { 'attention{kind="quarantined"}': [0, 2], 'attention{kind="request"}': [1] },
    after: 60,
    labels: { kind: "quarantined" },
    fires: { warning: "Items of the kind quarantined have waited for a person for an hour" },
  },
  {
    alert: "WeibelAnswerOverdue",
    series: {
      'rp_deadlines{state="overdue",direction="owed"}': [0, 3],
      'rp_deadlines{state="running",direction="awaited"}': [5],
    },
    after: 15,
    labels: { direction: "owed" },
    fires: { warning: "An owed premium-reduction answer is overdue" },
  },
  {
    alert: "WeibelBatchMissed",
    series: { rp_batch_late_seconds: [3600, 3601] },
    after: 5,
    fires: { critical: "The daily premium-reduction batch is over an hour late" },
  },
  {
    alert: "WeibelDropStuck",
    series: { drops_oldest_age_seconds: [900, 901] },
    after: 5,
    fires: { critical: "A drop has lain in the watched folder for over 15 minutes" },
  },
  {
    alert: "WeibelMailLeft",
    series: { 'inbox_left{recipient="6-099000-1",reason="other-id"}': [0, 2] },
    after: 60,
    labels: { recipient: "6-099000-1", reason: "other-id" },
    fires: { warning: "Mail for 6-099000-1 has been left in the inbox for an hour" },
  },
];

/** Every worker, of which one goes. */
function running(leaving) {
  return Object.fromEntries(
    workers.map(({ name }) => [
      `worker_info{worker="${name}"}`,
      name === leaving ? [1, GONE] : [1],
    ]),
  );
}

/** A promtool test in which only the namespace `troubled` goes wrong. */
function trial({ alert, series, after, labels, fires }, troubled, namespaces = ["live", "test"]) {
  const inputs = namespaces.flatMap((namespace) =>
    Object.entries(series).map(([selector, [sound, wrong = sound]]) => {
      const [, name, own = ""] = /^(\w+)(?:\{(.*)\})?$/.exec(selector);
      const later = namespace === troubled ? wrong : sound;
      return {
        series: `weibel_${name}{${namespace && `namespace="${namespace}",`}${own}}`,
        values: `${sound}+0x9 ${later === GONE ? GONE : `${later}+0x90`}`,
      };
    }),
  );
  const url = `${RUNBOOK}#${alert.toLowerCase()}`;
  const alerts = Object.entries(fires).map(([severity, summary]) => ({
    exp_labels: { ...labels, severity, ...(troubled && { namespace: troubled }) },
    exp_annotations: { summary, runbook_url: url, runbook: url },
  }));
  return {
    interval: "1m",
    input_series: inputs,
    alert_rule_test: [
      { alertname: alert, eval_time: `${10 + after - 1}m`, exp_alerts: [] },
      { alertname: alert, eval_time: `${10 + after}m`, exp_alerts: alerts },
    ],
  };
}

async function expectPromtool(groups, tests) {
  const cwd = await scratchFolder();
  await writeFile(join(cwd, "rules.json"), JSON.stringify({ groups }));
  const plan = { rule_files: ["rules.json"], evaluation_interval: "1m", tests };
  // A recording rule comes before the alerts that read it.
  plan.group_eval_order = groups
    .map(({ name }) => name)
    .sort()
    .reverse();
  await writeFile(join(cwd, "tests.json"), JSON.stringify(plan));
  expect(await run("promtool", ["test", "rules", "tests.json"], { cwd })).toContain("SUCCESS");
}

const chartRules = (values = {}) =>
  helm({ monitoring: { enabled: true }, ...values }, { namespace: "live" })
    .filter(({ kind }) => kind === "PrometheusRule")
    .flatMap(({ spec }) => spec.groups);
const quiet = (one) => ({ ...one, fires: {} });

test("every alert has a case", () => {
  const names = (rules) => new Set(rules.map(({ alert }) => alert));
  expect(names(CASES)).toEqual(names(plainAlerts()));
});

describe("the chart's rules", () => {
  test("fire for their own namespace beside a sound one, and never for another", () =>
    expectPromtool(
      chartRules(),
      CASES.flatMap((one) => [trial(one, "live"), trial(quiet(one), "test")]),
    ));

  test("fire for an installation that has never answered", () => {
    const [down] = CASES;
    const { input_series, alert_rule_test } = trial(down, "live", ["test"]);
    return expectPromtool(chartRules(), [
      { interval: "1m", input_series, alert_rule_test: alert_rule_test.slice(1) },
    ]);
  });

  test("miss a worker that KEDA has scaled to zero only while work waits for it", () => {
    const leaving = (worker, waiting) => ({
      ...CASES.find(({ labels }) => labels?.worker === worker),
      series: { ...running(worker), [`work_waiting{queue="${worker}"}`]: [0, waiting] },
    });
    return expectPromtool(chartRules({ keda: { enabled: true } }), [
      trial(quiet(leaving("process-rp", 0)), "live"),
      trial(leaving("process-rp", 1), "live"),
      trial(leaving("dispatch", 0), "live"),
    ]);
  });
});

describe("the plain rules", () => {
  const groups = [{ name: "weibel", rules: plainAlerts() }];

  test("name the namespace that has gone wrong", () =>
    expectPromtool(
      groups,
      CASES.map((one) => trial(one, "live")),
    ));

  test("fire for series that have no namespace", () =>
    expectPromtool(
      groups,
      CASES.map((one) => trial(one, "", [""])),
    ));
});
