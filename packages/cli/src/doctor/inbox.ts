import { type Config, lookInto, surveyInbox } from "@weibel/runtime";
import { leftMailText } from "../text.js";
import { about, type Diagnosis } from "./diagnosis.js";

const { ok, warning } = about("participants");

/** Mail that Weibel leaves in the inbox is the only sign of an own id that is mistyped. */
export async function checkLeftMail(config: Config): Promise<Diagnosis[]> {
  // A folder that cannot be listed has its own diagnosis.
  const { left } = await lookInto(config.sedex.inbox, () => surveyInbox(config)).catch(() => ({
    left: [],
  }));
  const mend =
    "If that id is yours, correct it in participants. If not, see that its program runs.";
  return left.map((mail) =>
    mail.reason === "other-id" ? warning(leftMailText(mail), mend) : ok(leftMailText(mail)),
  );
}
