/** Why a row is no measurement. */
export type Reason =
  "above the table" | "header" | "units" | "remark" | "empty" | "summary" | "below the table";

/** What the file leaves open about a row. The text follows "Row 3 of the file". */
export interface Doubt {
  /** Counted from 0. */
  readonly row: number;
  /** A row is `refused` where neither reading is the likelier. */
  readonly outcome: "skipped" | "read" | "refused";
  readonly text: string;
}

/** What becomes of a row at the edge of a table. Without a reason to `skip` it, it is a measurement. */
export interface Verdict {
  readonly skip?: Reason;
  readonly doubt?: Omit<Doubt, "row">;
}

export const HOW_TO_SKIP = "If it is no measurement, put `# ` before it.";

export const skip = (reason: Reason, doubt?: string): Verdict => ({
  skip: reason,
  doubt: doubt === undefined ? undefined : { outcome: "skipped", text: doubt },
});

export const read = (doubt?: string): Verdict => (doubt ? { doubt: { outcome: "read", text: doubt } } : {});

export const refuse = (text: string): Verdict => ({ doubt: { outcome: "refused", text } });
