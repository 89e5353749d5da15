import type { Certificate, Result } from "./result";

/** One solve of `vary`. */
export interface VaryRow extends Pick<
  Result,
  "status" | "message" | "objective" | "variables" | "sensitivities"
> {
  /** The param's value. */
  value: number;
  /** What the model's `show` statements give. */
  values: Record<string, unknown>;
  /** Of the proof of feasibility. */
  verdict: Certificate["verdict"];
  seconds: number;
}

/** The languages of `export`. */
export const LANGUAGES = {
  c: { title: "C", extension: "c" },
  python: { title: "Python", extension: "py" },
  matlab: { title: "MATLAB", extension: "m" },
} as const;

export type Language = keyof typeof LANGUAGES;
