/** A bound on the error of `sincDerivative`, relative to 1/(1 + |x|). */
export const SINC_ERROR = 16 * Number.EPSILON;

export function sinc(x: number): number {
  return x === 0 ? 1 : Math.sin(x) / x;
}

/** By x·f⁽ᵏ⁾ + k·f⁽ᵏ⁻¹⁾ = sin⁽ᵏ⁾, which damps errors upwards while k < |x|, and downwards from there on. */
export function sincDerivative(order: number, x: number): number {
  const sine = Math.sin(x);
  const cosine = Math.cos(x);
  const wave = (k: number) => (k & 2 ? -1 : 1) * (k & 1 ? cosine : sine);
  let value = 0;
  if (Math.abs(x) > order) for (let k = 0; k <= order; k++) value = (wave(k) - k * value) / x;
  else
    for (let k = order + 24 + 2 * Math.ceil(Math.abs(x)); k > order; k--) value = (wave(k) - x * value) / k;
  return Number.isNaN(x) ? NaN : value;
}
