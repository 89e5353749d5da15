// Removable singularities that an `if` steps around, as in if(t == 0, 1, sin(t)/t). No box that touches one gets a
// bound from the quotient as it is written, so there the branch is replaced by its Taylor polynomial.
import { contains, exactly, magnitude, middleOf, negate, type Interval } from "../../arithmetic/interval";
import { UNIT, addDown, addUp } from "../../arithmetic/rounding";
import { constant, multiply, radiusOf, scale, shift, type TaylorModel } from "../../arithmetic/taylor";
import { preimageOf } from "../preimage";
import type { Ranges, Tape } from "../tape";
import { Expansions, NotAnalytic, beforeRounding } from "./expansions";

const DEGREE = 12;
/** The radius shrinks by this factor, at most so often, until the remainder is as small as rounding. */
const SHRINKAGE = 4;
const MOST_SHRINKS = 30;
/** Expansions recurse through a branch, so a longer one is left alone. */
const MOST_STEPS = 500;

/** A branch of a `select`, near the value of its one argument at which the other branch is taken. */
export class Hole {
  /** The terms in (argument − centre) / radius; empty where the singularity is not removable. */
  private terms?: Interval[];
  private radius = 0;

  constructor(
    private readonly tape: Tape,
    readonly branch: number,
    /** The step through which alone the branch depends on the indices. */
    readonly argument: number,
    private readonly centre: Interval,
    /** The steps that the branch is computed from: the argument, and some that hold no index. */
    readonly inputs: readonly number[],
    private readonly divisors: readonly number[],
  ) {}

  /** A model of the branch, if the argument stays near the hole. The branch is then defined, but for the hole itself. */
  modelOf(ranges: readonly Interval[], models: readonly TaylorModel[]): TaylorModel | undefined {
    const { centre, argument } = this;
    const reach = Math.max(
      addUp(ranges[argument].high, -centre.low),
      -addDown(ranges[argument].low, -centre.high),
    );
    if (
      !this.terms &&
      reach > 0 &&
      reach < Infinity &&
      this.divisors.some((place) => contains(ranges[place], 0))
    )
      this.terms = this.expand(ranges, reach);
    if (!this.terms?.length || !(reach <= this.radius)) return undefined;
    const u = scale(shift(models[argument], -middleOf(centre), radiusOf(centre)), 1 / this.radius);
    return this.terms.reduceRight(
      (sum, term) => shift(multiply(sum, u), middleOf(term), radiusOf(term)),
      constant(0),
    );
  }

  private expand(ranges: readonly Interval[], reach: number): Interval[] {
    // A power of two keeps exact coefficients exact.
    this.radius = 2 ** Math.ceil(Math.log2(reach));
    for (let shrinks = 0; shrinks < MOST_SHRINKS; shrinks++, this.radius /= SHRINKAGE) {
      this.tape.checkpoint();
      try {
        const terms = this.termsWithin(ranges);
        const size = terms.reduce((sum, term) => sum + magnitude(term), 0);
        if (size < Infinity && radiusOf(terms[DEGREE]) <= UNIT * size) return terms;
      } catch (error) {
        if (!(error instanceof NotAnalytic)) throw error;
      }
    }
    return [];
  }

  private termsWithin(ranges: readonly Interval[]): Interval[] {
    const expansions = new Expansions();
    const made = new Map([[this.argument, expansions.line(this.centre, this.radius)]]);
    const expansionOf = (place: number): number => {
      const id = made.get(place) ?? make(place);
      made.set(place, id);
      return id;
    };
    const make = (place: number): number => {
      const { node, operands, axes } = this.tape.steps[place];
      const [a, b, c] = operands;
      if (axes === 0) return expansions.within(ranges[place]);
      if (node.kind === "binary") return expansions.binary(node.operator, expansionOf(a), expansionOf(b));
      if (node.kind === "call") return expansions.call(node.name, expansionOf(a));
      if (node.kind === "select") return expansionOf(expansions.passes(node.test, expansionOf(a)) ? b : c);
      throw new NotAnalytic();
    };
    const coefficients = expansions.regular(expansionOf(this.branch));
    return Array.from({ length: DEGREE + 1 }, (_, k) =>
      coefficients(k, k < DEGREE ? "centre" : "throughout"),
    );
  }
}

/** The holes that each `select` may fill, by its place. `fixed` has the ranges of the steps that hold no index. */
export function holesOf(fixed: Ranges): Map<number, Hole[]> {
  const { steps, varying, partial } = fixed.tape;
  const holes = new Map<number, Hole[]>();
  for (const place of partial.length > 0 ? varying : []) {
    const { node, operands } = steps[place];
    if (node.kind !== "select") continue;
    const found = holesAt(fixed, operands[node.test === "<" ? 1 : 2], operands[0], exactly(0));
    if (found.length > 0) holes.set(place, found);
  }
  return holes;
}

/** Goes down from a step that has `value` at the holes, to one of which alone the branch is a function. */
function holesAt(fixed: Ranges, branch: number, place: number, value: Interval): Hole[] {
  const { tape } = fixed;
  const { node, operands, axes } = tape.steps[place];
  if (axes === 0 || !(value.high - value.low < Infinity)) return [];
  const parts = partsOf(tape, branch, place);
  if (parts)
    return parts.divisors.length > 0
      ? [new Hole(tape, branch, place, beforeRounding(value), parts.inputs, parts.divisors)]
      : [];
  if (node.kind === "call" && node.name === "abs") {
    const sides = value.low > 0 ? [value, negate(value)] : magnitude(value) === 0 ? [value] : [];
    return sides.flatMap((side) => holesAt(fixed, branch, operands[0], side));
  }
  const isPower = node.kind === "binary" && node.operator === "^" && tape.steps[operands[1]].axes === 0;
  if (isPower && magnitude(value) === 0 && fixed.ranges[operands[1]].low > 0)
    return holesAt(fixed, branch, operands[0], value);
  const inner = node.kind === "binary" ? preimageOf(fixed, { step: place, within: value }) : undefined;
  return inner?.length === 1 ? holesAt(fixed, branch, inner[0].step, inner[0].within) : [];
}

/** Undefined where the branch depends on an index other than through `argument`. */
function partsOf({ steps }: Tape, branch: number, argument: number) {
  const inputs: number[] = [];
  const divisors: number[] = [];
  const found = new Set([branch]);
  for (const place of found) {
    const { node, operands, axes } = steps[place];
    if (place === argument || axes === 0) inputs.push(place);
    else if (node.kind === "index" || found.size > MOST_STEPS) return undefined;
    else {
      if (node.kind === "binary" && node.operator === "/") divisors.push(operands[1]);
      if (node.kind === "binary" && node.operator === "^") divisors.push(operands[0]);
      for (const operand of operands) found.add(operand);
    }
  }
  return { inputs, divisors };
}
