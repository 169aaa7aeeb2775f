import { ZIP_MAX_BYTES, ZIP_MAX_ENTRIES } from "@weibel/codec";
import { WEEKDAYS } from "@weibel/rules";
import { flag, listOf, matching, oneOf, section, size, wholeNumber } from "./values.js";

const timeOfDay = matching(/^([01]?\d|2[0-3]):[0-5]\d$/, "must be a time such as 18:00").transform(
  (time) => time.padStart(5, "0"),
);

export const rp = section({
  books: flag.default(true),
  answers: oneOf(["automatic", "manual"]).default("automatic"),
  numbersFrom: matching(/^[1-9]\d{0,17}$/, "must be a whole number of up to 18 digits").default(
    "1",
  ),
  batch: section({
    time: timeOfDay.default("18:00"),
    weekdays: listOf(oneOf(WEEKDAYS)).default(["mon", "tue", "wed", "thu", "fri"]),
    maxMessages: wholeNumber(1, ZIP_MAX_ENTRIES).default(ZIP_MAX_ENTRIES),
    maxSize: size
      .refine((bytes) => bytes <= ZIP_MAX_BYTES, "must be under 4GB")
      .default(ZIP_MAX_BYTES),
  }),
  deadlines: section({ warnDays: wholeNumber(0, 13).default(3) }),
});
