import { isRecord } from "@weibel/codec";
import { findType } from "../catalogue/index.js";
import { rpTypes } from "../catalogue/premium-reduction.js";
import type { HeaderOutline } from "../outline.js";

/** What an answer says about a decree or a stop, and of which type that is. Without a reason, it confirms. */
export function verdictIn(
  { messageType = "", subMessageType = "" }: HeaderOutline,
  content: Record<string, unknown>,
) {
  const answers = findType(messageType, subMessageType)?.rp?.answers;
  if (answers !== "decree" && answers !== "stop") return undefined;
  const reason = Object.values(content).find(isRecord)?.[`${answers}RejectReason`];
  return { request: rpTypes[answers], reason: typeof reason === "string" ? reason : undefined };
}
