// Sets of monomials, and the tables that turn polynomial arithmetic on them into flat loops.

/** The highest degree that a product keeps, by its number of axes. Each makes a full product cost about the same. */
export const ORDERS: readonly number[] = [0, 24, 14, 9, 7, 6, 5, 4, 4];
export const MAX_AXES = ORDERS.length - 1;

/** Models prefer these degrees. Each combination of bases needs its own table, so fewer of them are faster. */
export function isRoundDegree(degree: number): boolean {
  return degree <= 2 || degree % (degree < 8 ? 2 : 4) === 0;
}

// A monomial is one number: a digit per exponent, and above those its degree. Adding two multiplies the monomials.
const RADIX = 32;
const PLACES = Array.from({ length: MAX_AXES + 1 }, (_, axis) => RADIX ** axis);
const DEGREE_PLACE = PLACES[MAX_AXES];

function linearMonomial(axis: number): number {
  return PLACES[axis] + DEGREE_PLACE;
}

/** Past this many monomials in all, the tables are dropped, so that a long-lived process does not grow. */
const MOST_CACHED_MONOMIALS = 300_000;

/** Two primes. A clash of hashes only costs a second copy of a basis. */
const HASH_FACTOR = 8191;
const HASH_MODULUS = 1_073_741_789;

/** Zeros in an array that the engine stores as plain doubles. It copies those much faster than a Float64Array. */
export function doubles(size: number): number[] {
  const values: number[] = [];
  while (values.length < size) values.push(NaN);
  return values.fill(0);
}

export interface SumPlan {
  readonly basis: Basis;
  /** Where each monomial of the operands goes. */
  readonly left: Int32Array;
  readonly right: Int32Array;
}

export interface ProductPlan {
  readonly basis: Basis;
  /** Per left monomial, how many of the right ones keep the product within the order. */
  readonly counts: Int32Array;
  /** Where each of those products goes, and where each left monomial's targets begin. */
  readonly targets: Int32Array;
  readonly starts: Int32Array;
}

export interface AxisPlan {
  /** The monomials without the axis. */
  readonly face: Basis;
  /** Per monomial of the face, the places of its products with 1, u, u², ... */
  readonly fibres: readonly (readonly number[])[];
}

/** Monomials in order of degree, the constant first. With each monomial it holds all its divisors. */
export class Basis {
  readonly size: number;
  readonly degree: number;
  readonly degrees: Int32Array;
  /** The exponent of an axis in the k-th monomial is at `k * MAX_AXES + axis`. */
  readonly exponents: number[] = [];
  /** Per monomial, whether it is a square. */
  readonly isSquare: boolean[] = [];
  /** The axes that occur, in the order of the linear monomials. */
  readonly axes: number[] = [];
  /** Each monomial but the constant is its parent times its first axis. */
  readonly parents: Int32Array;
  readonly firstAxes: number[] = [];
  private readonly blank: number[];
  private readonly sums = new Map<Basis, SumPlan>();
  private readonly products = new Map<Basis, ProductPlan>();
  private readonly alongs: AxisPlan[] = [];
  private readonly prefixes: Basis[] = [];

  private static readonly known = new Map<number, Basis>();
  private static readonly lines: Basis[] = [];
  private static cachedMonomials = 0;

  private constructor(private readonly monomials: readonly number[]) {
    this.size = monomials.length;
    this.degrees = new Int32Array(monomials.map((monomial) => monomial / DEGREE_PLACE));
    this.degree = this.degrees[this.size - 1];
    this.blank = doubles(this.size);
    for (const monomial of monomials) this.describe(monomial);
    for (let k = 1; this.degrees[k] === 1; k++) this.axes.push(this.firstAxes[k]);
    this.parents = this.placesOf(
      monomials.map((m, k) => (k === 0 ? m : m - linearMonomial(this.firstAxes[k]))),
    );
  }

  /** 1, u, ..., u^degree along one axis. */
  static line(axis: number, degree: number): Basis {
    return (Basis.lines[axis * RADIX + degree] ??= Basis.of(
      Array.from({ length: degree + 1 }, (_, k) => k * linearMonomial(axis)),
    ));
  }

  /** All monomials in some axes up to a degree from 1 to their order. */
  static full(axes: readonly number[], degree: number): Basis {
    const linear = axes.reduce((basis, axis) => basis.plus(Basis.line(axis, 1)).basis, Basis.line(0, 0));
    let basis = linear;
    while (basis.degree < degree) basis = basis.times(linear).basis;
    return basis;
  }

  private static of(monomials: readonly number[]): Basis {
    const sorted: number[] = [];
    let hash = 0;
    for (const monomial of new Float64Array(monomials).sort()) {
      if (sorted.length > 0 && monomial === sorted[sorted.length - 1]) continue;
      sorted.push(monomial);
      hash = (Math.imul(hash, HASH_FACTOR) + (monomial % HASH_MODULUS)) % HASH_MODULUS;
    }
    const known = Basis.known.get(hash);
    if (known?.size === sorted.length && known.monomials.every((monomial, k) => monomial === sorted[k]))
      return known;
    Basis.cachedMonomials += sorted.length;
    if (Basis.cachedMonomials > MOST_CACHED_MONOMIALS) Basis.forget();
    const basis = new Basis(sorted);
    Basis.known.set(hash, basis);
    return basis;
  }

  private static forget(): void {
    for (const basis of Basis.known.values()) {
      basis.sums.clear();
      basis.products.clear();
    }
    Basis.known.clear();
    Basis.lines.length = Basis.cachedMonomials = 0;
  }

  zeros(): number[] {
    return this.blank.slice();
  }

  /** The basis of the first `size` monomials. */
  prefix(size: number): Basis {
    return (this.prefixes[size] ??= Basis.of(this.monomials.slice(0, size)));
  }

  plus(other: Basis): SumPlan {
    let plan = this.sums.get(other);
    if (!plan) {
      const basis = Basis.of([...this.monomials, ...other.monomials]);
      plan = { basis, left: basis.placesOf(this.monomials), right: basis.placesOf(other.monomials) };
      this.sums.set(other, plan);
    }
    return plan;
  }

  times(other: Basis): ProductPlan {
    let plan = this.products.get(other);
    if (!plan) this.products.set(other, (plan = this.planProduct(other)));
    return plan;
  }

  along(axis: number): AxisPlan {
    return (this.alongs[axis] ??= this.planAxis(axis));
  }

  private describe(monomial: number): void {
    let firstAxis = -1;
    let isSquare = true;
    for (let axis = 0; axis < MAX_AXES; axis++) {
      const exponent = (monomial / PLACES[axis]) & (RADIX - 1);
      this.exponents.push(exponent);
      if (exponent > 0 && firstAxis < 0) firstAxis = axis;
      if (exponent % 2 === 1) isSquare = false;
    }
    this.firstAxes.push(firstAxis);
    this.isSquare.push(isSquare);
  }

  private planProduct(other: Basis): ProductPlan {
    const order = ORDERS[new Set([...this.axes, ...other.axes]).size];
    const counts = this.degrees.map((degree) => other.degrees.findLastIndex((d) => degree + d <= order) + 1);
    const products: number[] = [];
    const starts = new Int32Array(this.size);
    for (let i = 0; i < this.size; i++) {
      starts[i] = products.length;
      for (let j = 0; j < counts[i]; j++) products.push(this.monomials[i] + other.monomials[j]);
    }
    const basis = Basis.of(products);
    return { basis, counts, starts, targets: basis.placesOf(products) };
  }

  private planAxis(axis: number): AxisPlan {
    const fibres = new Map<number, number[]>();
    for (const [k, monomial] of this.monomials.entries()) {
      const root = monomial - this.exponents[k * MAX_AXES + axis] * linearMonomial(axis);
      if (root === monomial) fibres.set(root, []);
      fibres.get(root)?.push(k);
    }
    return { face: Basis.of([...fibres.keys()]), fibres: [...fibres.values()] };
  }

  private placesOf(monomials: readonly number[]): Int32Array {
    const places = new Int32Array(monomials.length);
    for (let k = 0; k < places.length; k++) {
      let low = 0;
      for (let high = this.size - 1; low < high;) {
        const middle = (low + high) >> 1;
        if (this.monomials[middle] < monomials[k]) low = middle + 1;
        else high = middle;
      }
      places[k] = low;
    }
    return places;
  }
}
