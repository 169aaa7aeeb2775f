export interface LineStateTable {
  key: string;
  kind: string;
  id: string;
  participantId: string | null;
  packageId: string | null;
  holder: string | null;
  /** After a reminder, the day on which it is listed again. */
  backOn: string | null;
  dismissedAt: Date | null;
  dismissedBy: string | null;
  /** Shared by the lines that were dismissed together. */
  dismissal: string | null;
}
