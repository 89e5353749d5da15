// Whether an expression is defined on all of a box.
import { BUILTINS } from "../../expression/builtins";
import { ENCLOSURES } from "../arithmetic/builtins";
import { isInteger, tableDomain } from "../arithmetic/function-ranges";
import { ENTIRE, NOT_NEGATIVE, contains, type Interval } from "../arithmetic/interval";
import { LEAST_ERROR, scale, shift } from "../arithmetic/taylor";
import type { Budget } from "./budget";
import type { Enclosure } from "./enclosure";
import { maximize } from "./maximize";
import { termSize } from "./term-size";

/**
 * An argument that passes the edge of a closed domain by no more than this share of its terms is read as on the
 * edge. In sqrt(r^2 − t^2) for t up to r, the constant r^2 has already been rounded one way or the other.
 */
const EDGE_ROUNDING = 64 * Number.EPSILON;
/** The same for terms that vanish together at the edge, as in sqrt(t − t^2): just above the least error of a model. */
const EDGE_UNDERFLOW = 2 ** 30 * LEAST_ERROR;

/** A step that may be undefined somewhere in a box, because of the values of `operand`. */
export interface Doubt {
  readonly step: number;
  readonly operand: number;
  readonly isPole: boolean;
  /** Whether the operand is outside the domain on the whole box. */
  readonly isCertain: boolean;
  /** Where the operand seems furthest outside, in the box's coordinates. */
  readonly point?: readonly number[];
}

interface Demand {
  readonly operand: number;
  readonly domain: Interval;
  readonly hasPole: boolean;
}

/** Many claims may share an enclosure, so its steps are screened only once. */
const screenings = new WeakMap<Enclosure, Map<number, Demand>>();

/** The innermost step that keeps `root` from being certainly defined. */
export function findDoubt(enclosure: Enclosure, root: number, budget: Budget): Doubt | undefined {
  if (enclosure.tape.partial.length === 0) return undefined;
  const unmet = screenings.get(enclosure) ?? screen(enclosure);
  for (const step of unmet.size > 0 ? enclosure.liveSteps(root) : []) {
    const demand = unmet.get(step);
    if (!demand) continue;
    const { operand, domain, hasPole } = demand;
    if (hasPole) return { step, operand, isPole: true, isCertain: false };
    const excess =
      excessOver(enclosure, operand, domain.high, 1, budget) ??
      excessOver(enclosure, operand, domain.low, -1, budget);
    if (excess) return { step, operand, isPole: false, ...excess };
  }
  return undefined;
}

/** The demands that the ranges alone do not meet, by step. */
function screen(enclosure: Enclosure): Map<number, Demand> {
  const unmet = new Map<number, Demand>();
  for (const step of enclosure.tape.partial) {
    const demand = demandOf(enclosure, step);
    const { low, high } = enclosure.ranges[demand.operand];
    if (demand.hasPole || low < demand.domain.low || high > demand.domain.high) unmet.set(step, demand);
  }
  screenings.set(enclosure, unmet);
  return unmet;
}

function demandOf(enclosure: Enclosure, place: number): Demand {
  const { tape, ranges } = enclosure;
  const mayVanish = (operand: number) => contains(ranges[operand], 0) && !enclosure.isNonzero(operand);
  const { node, operands, hasVariable } = tape.steps[place];
  const [a, b] = operands;
  switch (node.kind) {
    case "call": {
      const { domain = ENTIRE } = BUILTINS[node.name];
      const { hasPole, fallsAtPole } = ENCLOSURES[node.name];
      // A logarithm of the variables may fall to minus infinity: a filter's gain in decibels does at each zero.
      const mayFall = fallsAtPole && (hasVariable || (domain.low === 0 && enclosure.isNonzero(a)));
      return { operand: a, domain, hasPole: !mayFall && hasPole !== undefined && hasPole(ranges[a]) };
    }
    case "interp":
      return { operand: a, domain: tableDomain(node.table), hasPole: false };
    case "binary": {
      if (node.operator === "/") return { operand: b, domain: ENTIRE, hasPole: mayVanish(b) };
      const hasPole = ranges[b].low < 0 && mayVanish(a);
      return { operand: a, domain: isInteger(ranges[b]) ? ENTIRE : NOT_NEGATIVE, hasPole };
    }
    default:
      return { operand: place, domain: ENTIRE, hasPole: true };
  }
}

/** Undefined where the operand stays on the right side of `edge`: below it for `side` 1, above it for −1. */
function excessOver(
  enclosure: Enclosure,
  operand: number,
  edge: number,
  side: 1 | -1,
  budget: Budget,
): Pick<Doubt, "isCertain" | "point"> | undefined {
  const { low, high } = enclosure.ranges[operand];
  const [least, most] = side > 0 ? [low - edge, high - edge] : [edge - high, edge - low];
  if (!(most > 0)) return undefined;
  const slack = EDGE_ROUNDING * termSize(enclosure, operand) + EDGE_UNDERFLOW;
  if (most <= slack) return undefined;
  const excess = scale(shift(enclosure.models[operand], -edge), side);
  const { bound, point } = maximize(excess, enclosure.cuts, slack, budget);
  return bound <= slack ? undefined : { isCertain: least > 0, point };
}
