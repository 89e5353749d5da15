// What the kernel asks of its host, server/src/wasm/host.ts. Elementary functions are JavaScript's own, so that a
// constant has the same value whether the analysis folds it or a tape computes it.

export declare function cos(a: f64): f64;
export declare function sin(a: f64): f64;
export declare function exp(a: f64): f64;
export declare function log(a: f64): f64;
export declare function pow(base: f64, exponent: f64): f64;

export declare function builtinValue(builtin: i32, a: f64): f64;
export declare function builtinSlope(builtin: i32, a: f64, value: f64): f64;
export declare function builtinCurvature(builtin: i32, a: f64, value: f64, slope: f64): f64;

export declare function tableValue(table: i32, at: f64): f64;
export declare function tableSlope(table: i32, at: f64): f64;

/** The lowest eigenvalue of a finite symmetric matrix. Its eigenvector is written into `vector`. */
export declare function lowestEigenpair(matrix: StaticArray<f64>, vector: StaticArray<f64>): f64;

/** Throws when the solve has to stop. */
export declare function checkpoint(): void;

/** Whether the next checkpoint would throw. */
export declare function isStopping(): bool;

/** Evaluations of the objective, and of one condition at one point. */
export declare function countEvaluations(objectives: f64, constraints: f64): void;

/** One iteration of an inner solver, which led to x. It is a checkpoint too. */
export declare function reportIteration(
  x: StaticArray<f64>,
  objective: f64,
  violation: f64,
  stepLength: f64,
  z: f64,
  workingSet: i32,
): void;

export declare function wantsWorkingSets(): bool;

/** The working set of the iteration just reported: a list of `PointRecord`. */
export declare function reportWorkingSet(x: StaticArray<f64>, points: StaticArray<f64>): void;

/** Whether a condition has a pole within rounding of a point. */
export declare function isPole(condition: i32, x: StaticArray<f64>, at: StaticArray<f64>): bool;
