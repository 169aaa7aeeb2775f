/** Counts that triggers keep, so that nobody has to count a million rows. */
export interface TallyView {
  /** `message` counts those in a state, and `message-left` those that have been in it. */
  kind: "message" | "message-left" | "package" | "traffic" | "finding";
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
