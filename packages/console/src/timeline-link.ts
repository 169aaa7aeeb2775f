import type { Gateway } from "@weibel/runtime";
import { sealer } from "./sealed-text.js";

export type TimelineLink = (of: { participantId: string; vn: string; test: boolean }) => string;

/** Makes links to people's decrees, with the AHV number encrypted. */
export async function timelineLinks(gateway: Gateway): Promise<TimelineLink> {
  const seal = await sealer(gateway);
  return ({ participantId: as, vn, test }) =>
    `/rp/decrees?${new URLSearchParams({ as, test: String(test), s: seal(vn) })}`;
}
