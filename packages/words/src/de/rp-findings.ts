export const rpFindings = {} as const;
