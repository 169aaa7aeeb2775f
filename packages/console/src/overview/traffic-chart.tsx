import type { Overview } from "@weibel/operations";
import { words } from "@weibel/words";
import { usePageContext } from "../page-context.js";

const SERIES = ["accepted", "outgoing", "duplicate", "rejected"] as const;
const [WIDTH, HEIGHT, LEFT, TOP] = [720, 150, 56, 10];

type Day = Overview["traffic"][number];
const totalOf = (day: Day) => SERIES.reduce((sum, series) => sum + day[series], 0);

/** The next 2, 4, 6, 8 or 10 times a power of ten, whose half is a whole number too. */
function roundUp(value: number): number {
  const step = 2 * 10 ** Math.floor(Math.log10(Math.max(value, 1)));
  return Math.max(Math.ceil(value / step), 1) * step;
}

export function TrafficChart({ traffic }: { traffic: Day[] }) {
  const { say, number, day: dayText } = usePageContext();
  const top = roundUp(Math.max(...traffic.map(totalOf)));
  const y = (value: number) => TOP + HEIGHT * (1 - value / top);
  const slot = (WIDTH - LEFT) / traffic.length;
  const sumOf = (series: (typeof SERIES)[number]) =>
    traffic.reduce((sum, day) => sum + day[series], 0);
  return (
    <>
      <ul class="legend">
        {SERIES.map((series) => (
          <li class={series}>
            {say(words.states[series])}
            <strong>{number(sumOf(series))}</strong>
            <small>
              {say(words.overview.today({ count: number(traffic.at(-1)?.[series] ?? 0) }))}
            </small>
          </li>
        ))}
      </ul>
      <svg
        class="chart"
        viewBox={`0 0 ${WIDTH} ${TOP + HEIGHT + 24}`}
        role="img"
        aria-label={say(words.overview.traffic)}
      >
        {[0, top / 2, top].map((value) => (
          <g>
            <line x1={LEFT} x2={WIDTH} y1={y(value)} y2={y(value)} />
            <text x={LEFT - 8} y={y(value) + 4} text-anchor="end">
              {number(value)}
            </text>
          </g>
        ))}
        {traffic.map((day, index) => {
          const x = LEFT + index * slot;
          const upTo = (count: number) =>
            SERIES.slice(0, count).reduce((sum, s) => sum + day[s], 0);
          return (
            <g>
              <title>{`${dayText(day.day)}: ${number(totalOf(day))}`}</title>
              {SERIES.map((series, level) => (
                <rect
                  class={series}
                  x={x + 3}
                  width={slot - 6}
                  y={y(upTo(level + 1))}
                  height={y(0) - y(day[series])}
                />
              ))}
              {(traffic.length - 1 - index) % 7 === 0 && (
                <text x={x + slot} y={y(0) + 18} text-anchor="end">
                  {dayText(day.day).slice(0, 6)}
                </text>
              )}
            </g>
          );
        })}
      </svg>
    </>
  );
}
