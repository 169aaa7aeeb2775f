/** `archival` is PDF/A, or a TIFF of one page in fax group 4. `plain` is any other whole file. */
export type Condition = "cut-off" | "plain" | "archival";
