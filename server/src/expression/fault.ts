export type FaultCode =
  "bad-argument" | "bad-derivative" | "bad-integral" | "divergent-integral" | "too-large";

/** A function, derivative or integral that cannot be formed. The message is a sentence for the user. */
export class CalculusFault extends Error {
  constructor(
    readonly code: FaultCode,
    message: string,
    /** The place of the argument that is at fault, if one is. */
    readonly argument?: number,
  ) {
    super(message);
  }
}
