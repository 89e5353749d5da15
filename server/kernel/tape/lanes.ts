// One slot's numbers for a batch of points. There is always an even number of lanes, so they go two at a time.

@unmanaged
export class Lanes {
  [key: i32]: f64;

  @inline
  @operator("[]")
  get(lane: i32): f64 {
    return load<f64>(changetype<usize>(this) + (lane << 3));
  }

  @inline
  @operator("[]=")
  set(lane: i32, value: f64): void {
    store<f64>(changetype<usize>(this) + (lane << 3), value);
  }

  @inline
  pair(lane: i32): v128 {
    return v128.load(changetype<usize>(this) + (lane << 3));
  }

  @inline
  setPair(lane: i32, values: v128): void {
    v128.store(changetype<usize>(this) + (lane << 3), values);
  }

  @inline
  addToPair(lane: i32, values: v128): void {
    this.setPair(lane, f64x2.add(this.pair(lane), values));
  }

  @inline
  fill(value: f64, lanes: i32): void {
    for (let i = 0; i < lanes; i += 2) this.setPair(i, f64x2.splat(value));
  }

  @inline
  setMultiples(weight: f64, source: Lanes, lanes: i32): void {
    const weights = f64x2.splat(weight);
    for (let i = 0; i < lanes; i += 2) this.setPair(i, f64x2.mul(weights, source.pair(i)));
  }

  @inline
  addMultiples(weight: f64, source: Lanes, lanes: i32): void {
    const weights = f64x2.splat(weight);
    for (let i = 0; i < lanes; i += 2) this.addToPair(i, f64x2.mul(weights, source.pair(i)));
  }

  /** Adds weight·first·second, by `timesPair`. */
  @inline
  addProducts(weight: f64, first: Lanes, second: Lanes, lanes: i32): void {
    const weights = f64x2.splat(weight);
    for (let i = 0; i < lanes; i += 2)
      this.addToPair(i, f64x2.mul(weights, timesPair(first.pair(i), second.pair(i))));
  }

  @inline
  isZero(lanes: i32): bool {
    let i = 0;
    while (i < lanes && this[i] === 0) i++;
    return i === lanes;
  }
}

/** A product in which 0 wins over NaN and infinity, so that a branch not taken cannot spoil a derivative. */
export function times(a: f64, b: f64): f64 {
  return a === 0 || b === 0 ? 0 : a * b;
}

export function timesPair(a: v128, b: v128): v128 {
  const zero = f64x2.splat(0);
  return v128.andnot(f64x2.mul(a, b), v128.or(f64x2.eq(a, zero), f64x2.eq(b, zero)));
}
