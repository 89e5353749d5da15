import type { BuiltinEnclosure } from "./builtin-enclosure";
import { exactly, hull, interval, middleOf, type Interval } from "./interval";
import { addDown, addUp } from "./rounding";
import { fromInterval } from "./taylor";

/** For a function that rounds to whole numbers, and is k between k + `start` and k + `start` + 1. */
export function staircase(value: (a: number) => number, start: number): BuiltinEnclosure {
  const range = ({ low, high }: Interval) => hull(exactly(value(low)), exactly(value(high)));
  return {
    range,
    model: (_, a) => fromInterval(range(a)),
    preimage: ({ low, high }) => interval(addDown(Math.ceil(low), start), addUp(Math.floor(high), start + 1)),
    breakIn(a) {
      const values = range(a);
      const below = Math.floor(middleOf(values));
      if (!(values.low < values.high && Math.abs(below) < 2 ** 51)) return undefined;
      return { at: below + start + 1, count: values.high - values.low, jump: [below, below + 1] };
    },
  };
}
