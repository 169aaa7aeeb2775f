import { DAY, HOUR, MINUTE } from "@weibel/runtime";

/** How long something has waited, in the largest unit that fits. */
export function ageOf(since: string, now: Date) {
  const waited = Math.max(now.getTime() - Date.parse(since), 0);
  if (waited >= DAY) return { unit: "day", count: Math.floor(waited / DAY) } as const;
  if (waited >= HOUR) return { unit: "hour", count: Math.floor(waited / HOUR) } as const;
  return { unit: "minute", count: Math.floor(waited / MINUTE) } as const;
}
