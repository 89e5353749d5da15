import type { Basis } from "../arithmetic/basis";
import { TaylorModel } from "../arithmetic/taylor";

/**
 * A polynomial q on the full basis `space` for which dividend − q·divisor hardly depends on one axis. The divisor
 * must be nearly linear along that axis; each sweep mends what its bends have left. No bound rests on the result.
 */
export function quotientOf(
  dividend: TaylorModel,
  divisor: TaylorModel,
  space: Basis,
  axis: number,
  sweeps: number,
): TaylorModel {
  const rest = space.zeros();
  const { right } = space.plus(dividend.basis);
  for (let k = 0; k < right.length && right[k] < space.size; k++) rest[right[k]] = dividend.coefficients[k];

  // A full basis is the beginning of every larger one on its axes, so places below its size carry over.
  const { counts, starts, targets } = space.times(divisor.basis);
  const { fibres } = space.along(axis);
  const terms = divisor.coefficients;
  const lead = terms[1 + divisor.basis.axes.indexOf(axis)];
  const quotient = space.zeros();
  for (let sweep = 0; sweep < sweeps; sweep++) {
    for (let power = space.degree; power > 0; power--) {
      for (let f = 0; f < fibres.length && fibres[f].length > power; f++) {
        const place = fibres[f][power - 1];
        const share = rest[fibres[f][power]] / lead;
        quotient[place] += share;
        for (let j = 0, start = starts[place]; j < counts[place] && targets[start + j] < space.size; j++)
          rest[targets[start + j]] -= share * terms[j];
      }
    }
  }
  return new TaylorModel(space, quotient, 0);
}
