const ROUNDS = 3;

/** Runs each of the `ways` in turn, three times over, so that a slow minute hits them alike. */
export async function inRounds({ progress, services }, ways) {
  const times = Object.fromEntries(Object.keys(ways).map((name) => [name, []]));
  for (let round = 1; round <= ROUNDS; round++) {
    progress(`round ${round} of ${ROUNDS}`);
    // PostgreSQL would vacuum one round's database during the next.
    for (const [name, measure] of Object.entries(ways))
      times[name].push(await services.tidily(measure));
  }
  return {
    median: (name) => percentile(times[name], 0.5),
    all: (name) => `${times[name].map((time) => time.toFixed(1)).join(", ")} s`,
  };
}

export function percentile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1];
}

/** One way for this checkout, and one for the commit that it is compared with. */
export function forEachBuild({ builds }, measure) {
  return Object.fromEntries(builds.map((build) => [build.name, () => measure(build)]));
}

/** Reports how many times as fast this checkout is as the other commit. A `target` holds against one `release`. */
export function compare(bench, figure, secondsOf, target, release = "979d802") {
  const [own, other] = bench.builds;
  if (!other) return;
  const factor = secondsOf(other.name) / secondsOf(own.name);
  const met = target && other.name.includes(release) ? factor >= target : undefined;
  bench.report(figure, `${factor.toFixed(2)} times as fast as ${other.name}`, met);
}
