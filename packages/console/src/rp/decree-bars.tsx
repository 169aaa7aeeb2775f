import type { Timeline } from "@weibel/rp";
import { monthOf } from "@weibel/rules";
import { words } from "@weibel/words";
import { usePageContext } from "../page-context.js";

const [WIDTH, ROW, TOP] = [720, 34, 26];
const indexOf = (month: string) => Number(month.slice(0, 4)) * 12 + Number(month.slice(5, 7)) - 1;

/** One bar for each decree in force, over whole years. One with no end runs off the edge. */
export function DecreeBars({ decrees, day }: Timeline) {
  const { say } = usePageContext();
  const bars = decrees.filter(({ annulled }) => !annulled);
  const months = [
    monthOf(day),
    ...bars.flatMap(({ beginMonth, endMonth }) => [beginMonth, endMonth]),
  ];
  const years = months.map((month) => Number(month.slice(0, 4)));
  const first = Math.min(...years);
  const count = Math.min(Math.max(...years), Number(day.slice(0, 4)) + 2) - first + 1;
  const x = (index: number) => Math.min(((index - first * 12) / (count * 12)) * WIDTH, WIDTH);
  const height = TOP + bars.length * ROW;
  const today = x(indexOf(day) + Number(day.slice(8)) / 32);
  return (
    <svg
      class="chart"
      viewBox={`0 0 ${WIDTH} ${height}`}
      role="img"
      aria-label={say(words.rp.timeline)}
    >
      {Array.from({ length: count }, (_, offset) => first + offset).map((year) => (
        <g>
          <line x1={x(year * 12)} x2={x(year * 12)} y1={0} y2={height} />
          <text x={x(year * 12) + 6} y={14}>
            {year}
          </text>
        </g>
      ))}
      {bars.map(({ beginMonth, endMonth, amount }, row) => {
        const [left, right] = [x(indexOf(beginMonth)), x(indexOf(endMonth) + 1)];
        const nearEdge = left > WIDTH - 90;
        return (
          <g>
            <rect
              class="span"
              x={left}
              width={right - left}
              y={TOP + row * ROW}
              height={ROW - 8}
              rx={4}
            />
            <text
              class="label"
              x={nearEdge ? right - 8 : left + 8}
              y={TOP + row * ROW + 17}
              text-anchor={nearEdge ? "end" : "start"}
            >
              CHF {amount}
            </text>
          </g>
        );
      })}
      <line class="today" x1={today} x2={today} y1={0} y2={height} />
    </svg>
  );
}
