// How much of a bound above the allowance may be put down to rounding.
import { exactly, magnitude, mignitude } from "../arithmetic/interval";
import type { Budget } from "./budget";
import type { Claim } from "./claim";
import type { Enclosure } from "./enclosure";
import { pointOf } from "./probe";
import { termSize } from "./term-size";

/** Rounding excuses at most this share of the terms' size, about 1e-12, and that of the sides', about 1e-6. */
const SHARE_OF_TERMS = 2 ** -40;
const SHARE_OF_SIDES = 2 ** -20;
/** The sides are measured at so many points of the set. */
const SAMPLES = 8;
/** Irrational steps, one per axis, which spread the points evenly. */
const STRIDES = [5, 2, 3, 7, 11, 13, 17, 19].map((prime) => Math.sqrt(prime) / 2);

/** The claims on one tape share them. */
const samples = new WeakMap<Enclosure, Enclosure[]>();

export class RoundingAllowance {
  private usualSize?: number;

  constructor(
    private readonly fixed: Enclosure,
    private readonly root: number,
    private readonly budget: Budget,
  ) {}

  /** The solver widens an allowance by its terms' size, which says nothing where they cancel or are the angle of a sine. */
  capped(claim: Claim): Claim {
    const { allowance, goal, tolerance = Infinity } = claim;
    if (allowance <= tolerance) return claim;
    this.usualSize ??= this.measureUsualSize();
    const most = Math.max(tolerance, Math.max(tolerance, SHARE_OF_SIDES) * this.usualSize);
    return { ...claim, allowance: Math.min(allowance, most), goal: Math.min(goal, most) };
  }

  /** The most that is allowed at every point of a box. */
  on(enclosure: Enclosure): number {
    const ofTerms = SHARE_OF_TERMS * termSize(enclosure, this.root);
    if (ofTerms <= SHARE_OF_SIDES * sideSize(enclosure, this.root)) return ofTerms;
    // Both sides may pass through 0 where the constraint is tight, so their usual size counts too.
    const sides = Math.max(sideSize(enclosure, this.root), (this.usualSize ??= this.measureUsualSize()));
    return Math.min(ofTerms, SHARE_OF_SIDES * sides);
  }

  /** The lower quartile, so that a stretch with large sides excuses nothing elsewhere. */
  private measureUsualSize(): number {
    const { fixed, root } = this;
    if (!samples.has(fixed)) samples.set(fixed, this.sample());
    const sizes = samples.get(fixed)!.map((enclosure) => sideSize(enclosure, root));
    return sizes.sort((a, b) => a - b)[sizes.length >> 2] ?? 0;
  }

  private sample(): Enclosure[] {
    const { fixed, budget } = this;
    const enclosures = Array.from({ length: SAMPLES }, (_, k) => {
      const coordinates = STRIDES.map((stride) => 2 * (((k + 1) * stride) % 1) - 1);
      return fixed.over(pointOf(fixed.tape.set.axes, coordinates).map(exactly), []) ?? [];
    }).flat();
    for (const enclosure of enclosures) budget.chargeEnclosure(enclosure);
    return enclosures;
  }
}

/**
 * The least size on a box of the larger of the two things that a claim compares. Those are the operands of its
 * outermost difference; in p − f − z, which bounds the error of a fit, they include p and f.
 */
function sideSize(enclosure: Enclosure, root: number, isOutermost = true): number {
  const { ranges } = enclosure;
  const { steps } = enclosure.tape;
  const isNumber = (place: number) => steps[place].axes === 0 && !steps[place].hasVariable;
  for (let place = root, factor = 1; ;) {
    const { node, operands, axes } = steps[place];
    const [a, b] = operands;
    const operator = node.kind === "binary" ? node.operator : undefined;
    if (node.kind === "call" && node.name === "abs") place = a;
    else if (operator === "-" && magnitude(ranges[a]) === 0) place = b;
    else if (operator === "*" && isNumber(a)) [place, factor] = [b, factor * mignitude(ranges[a])];
    else if (operator === "*" && isNumber(b)) [place, factor] = [a, factor * mignitude(ranges[b])];
    else if (operator === "/" && isNumber(b)) [place, factor] = [a, factor / magnitude(ranges[b])];
    else {
      const isComparison = isOutermost
        ? operator === "-" || (operator === "+" && axes === 0)
        : operator === "-" && steps[a].hasVariable !== steps[b].hasVariable;
      if (!isComparison) return factor * mignitude(ranges[place]);
      const sizeOf = (side: number, other: number) =>
        isOutermost && steps[other].hasVariable ? sideSize(enclosure, side, false) : mignitude(ranges[side]);
      return factor * Math.max(sizeOf(a, b), sizeOf(b, a));
    }
  }
}
