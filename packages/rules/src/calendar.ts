// Days are `YYYY-MM-DD` and months `YYYY-MM`, so both compare as text.

const zurich = new Intl.DateTimeFormat("sv-SE", {
  timeZone: "Europe/Zurich",
  dateStyle: "short",
  timeStyle: "short",
});

/** Formatting is slow, and the messages of a bundle mostly name the same instant. */
let latest = { instant: Number.NaN, text: "" };

/** The date and the time on a Swiss wall clock, as `YYYY-MM-DD` and `hh:mm`. */
export function zurichTime(instant: Date): { day: string; time: string } {
  if (instant.getTime() !== latest.instant)
    latest = { instant: instant.getTime(), text: zurich.format(instant) };
  const [day = "", time = ""] = latest.text.split(" ");
  return { day, time };
}

export function zurichDay(instant: Date): string {
  return zurichTime(instant).day;
}

export function addDays(day: string, days: number): string {
  return new Date(Date.parse(day) + days * 86_400_000).toISOString().slice(0, 10);
}

export const WEEKDAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"] as const;

/** 1 for Monday to 7 for Sunday. */
export function weekdayOf(day: string): number {
  return new Date(day).getUTCDay() || 7;
}

export function monthOf(dayOrInstant: string): string {
  return dayOrInstant.slice(0, 7);
}

export function addMonths(month: string, months: number): string {
  const index = Number(month.slice(0, 4)) * 12 + Number(month.slice(5, 7)) - 1 + months;
  return `${String(Math.floor(index / 12)).padStart(4, "0")}-${String((index % 12) + 1).padStart(2, "0")}`;
}

export function firstDayOf(month: string): string {
  return `${month}-01`;
}

export function lastDayOf(month: string): string {
  // December apart, since the month after the open end 9999-12 is no date.
  return month.endsWith("-12") ? `${month}-31` : addDays(firstDayOf(addMonths(month, 1)), -1);
}

export function* monthsFrom(begin: string, end: string): Generator<string> {
  for (let month = begin; month <= end && month.length === 7; month = addMonths(month, 1))
    yield month;
}
