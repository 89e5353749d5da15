import { EigenvalueDecomposition, Matrix } from "ml-matrix";

/** The lowest eigenvalue of a finite symmetric matrix. Its eigenvector is written into `vector`. */
export function lowestEigenpair(matrix: Float64Array, vector: Float64Array): number {
  const symmetric = Matrix.from1DArray(vector.length, vector.length, matrix);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(symmetric, {
    assumeSymmetric: true,
  });
  const lowest = realEigenvalues.indexOf(Math.min(...realEigenvalues));
  vector.set(eigenvectorMatrix.getColumn(lowest));
  return realEigenvalues[lowest];
}
