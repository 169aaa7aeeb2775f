/** Counts that triggers keep, so that nobody has to count a million rows. */
export interface TallyView {
  kind: "message" | "package" | "traffic" | "finding";
  participantId: string;
  direction: "in" | "out";
  state: string;
  messageType: string;
  subMessageType: string;
  partnerId: string;
  /** The Swiss calendar day of `traffic`, the rule of a `finding`. */
  label: string;
  count: string;
}
