import { addScaled, dot, setMultiple, setSum } from "./lists";

/** A linear system, and an approximate inverse of it. Each overwrites `result`. */
export interface Preconditioned {
  multiply(vector: Float64Array, result: Float64Array): void;
  solveRoughly(vector: Float64Array, result: Float64Array): void;
}

const MOST_STEPS = 12;
// It ends after so many steps in a row that leave more than this share of the residual.
const PATIENCE = 2;
const LITTLE_GAIN = 0.7;

/**
 * Iterative refinement by the generalised conjugate residuals of Eisenstat, Elman and Schultz (1983). Unlike the plain
 * kind, it gets past the few directions in which a regularised factor is far off.
 */
export class Refinement {
  private readonly residual: Float64Array;
  private readonly directions: Float64Array[] = [];
  /** The system times each direction. They are orthonormal. */
  private readonly images: Float64Array[] = [];

  constructor(
    private readonly system: Preconditioned,
    size: number,
    private readonly checkpoint: () => void,
  ) {
    this.residual = new Float64Array(size);
  }

  /** Solves until the residual's length is within the tolerance, or falls no more. */
  solve(given: Float64Array, solution: Float64Array, tolerance: number): void {
    const { system, residual, directions, images } = this;
    system.solveRoughly(given, solution);
    if (tolerance === Infinity) return;
    system.multiply(solution, residual);
    setSum(residual, given, -1, residual);
    let length = Math.sqrt(dot(residual, residual));
    for (let k = 0, idle = 0; k < MOST_STEPS && length > tolerance && idle < PATIENCE; k++) {
      this.checkpoint();
      const direction = (directions[k] ??= new Float64Array(given.length));
      const image = (images[k] ??= new Float64Array(given.length));
      system.solveRoughly(residual, direction);
      system.multiply(direction, image);
      for (let j = 0; j < k; j++) {
        const overlap = dot(image, images[j]);
        addScaled(image, -overlap, images[j]);
        addScaled(direction, -overlap, directions[j]);
      }
      const scale = 1 / Math.sqrt(dot(image, image));
      if (!(scale > 0 && scale < Infinity)) return;
      setMultiple(image, scale, image);
      setMultiple(direction, scale, direction);
      const share = dot(residual, image);
      addScaled(solution, share, direction);
      addScaled(residual, -share, image);
      const before = length;
      length = Math.sqrt(dot(residual, residual));
      idle = length > LITTLE_GAIN * before ? idle + 1 : 0;
    }
  }
}
