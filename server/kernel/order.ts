import { Vector } from "./vectors";

/** Sorts places among the values so that the highest comes first. Equal ones keep their order. */
export function sortByValue(places: i32[], values: Vector): i32[] {
  const count = places.length;
  const spare = new StaticArray<i32>(count);
  for (let run = 1; run < count; run *= 2) {
    for (let from = 0; from + run < count; from += 2 * run) {
      const end = min(count, from + 2 * run);
      for (let k = 0; k < run; k++) spare[k] = places[from + k];
      for (let left = 0, right = from + run, to = from; left < run; to++)
        places[to] =
          right < end && values[places[right]] > values[spare[left]] ? places[right++] : spare[left++];
    }
  }
  return places;
}

/** The numbers below `count`. */
export function upTo(count: i32): i32[] {
  const numbers = new Array<i32>(count);
  for (let k = 0; k < count; k++) numbers[k] = k;
  return numbers;
}
