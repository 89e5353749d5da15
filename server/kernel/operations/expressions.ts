// Operations on one tape.

import { Sampler } from "../tape/sampler";
import { Tape } from "../tape/tape";
import { Vector } from "../vectors";

export function evaluate(tape: Tape, outputs: Vector, x: Vector, points: Vector): Vector {
  const slots = new StaticArray<i32>(outputs.length);
  for (let k = 0; k < slots.length; k++) slots[k] = i32(outputs[k]);
  return new Sampler(tape, points, 0).table(x, slots);
}
