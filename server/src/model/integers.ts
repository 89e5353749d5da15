import type { Model } from "./model";

/** The entries of x that must be whole numbers, in rising order. */
export function integerColumns({ variables, start }: Model): number[] {
  return variables.flatMap(({ first, isInteger }, k) => {
    const end = variables.at(k + 1)?.first ?? start.length;
    return isInteger ? Array.from({ length: end - first }, (_, i) => first + i) : [];
  });
}
