import type { NodeId } from "../../expression/node";
import { isInteger } from "../arithmetic/function-ranges";
import { ONE, add, exactly, multiply, negate, type Interval } from "../arithmetic/interval";
import { rangeOn, signOver, type Domain } from "./signs";

/** |base| ^ exponent. */
export interface Factor {
  readonly base: NodeId;
  readonly exponent: Interval;
  /** The sign of the base; 0 where it is unknown. */
  readonly side: number;
}

/** A product of factors, times a weight that is free of the variables. */
export interface Product {
  /** That of the weight. */
  readonly sign: number;
  readonly factors: readonly Factor[];
}

/** What must be known of the bases before a product can be taken apart. */
export interface Bases {
  readonly domain: Domain;
  signOf(id: NodeId): number;
  isConcave(id: NodeId): boolean;
}

const MOST_STEPS = 500;

export function isProduct({ graph }: Domain, id: NodeId): boolean {
  const node = graph.nodes[id];
  if (node.kind !== "binary") return node.kind === "call" && node.name === "sqrt";
  return node.operator === "^" ? graph.degree(node.right) === 0 : "*/".includes(node.operator);
}

/** Takes products, quotients, powers and roots apart, with equal bases merged. Undefined where a sign is unknown. */
export function productOf(bases: Bases, root: NodeId): Product | undefined {
  const { domain } = bases;
  const { graph } = domain;
  const exponents = new Map<NodeId, Interval>();
  /** A concave base under a root is not negative where the root is defined, and that set is convex. */
  const underRoots = new Set<NodeId>();
  const pending: [NodeId, Interval][] = [[root, ONE]];
  let sign = 1;
  for (let steps = 0, next = pending.pop(); next; next = pending.pop()) {
    if (++steps > MOST_STEPS) return undefined;
    const [id, exponent] = next;
    if (graph.degree(id) === 0) {
      if (isOdd(exponent)) sign *= signOver(domain, id);
      continue;
    }
    const parts = isProduct(domain, id) ? partsOf(id, exponent) : undefined;
    if (parts) pending.push(...parts);
    else if (id === root) return undefined;
    else exponents.set(id, add(exponents.get(id) ?? exactly(0), exponent));
  }
  const factors = Array.from(exponents, ([base, exponent]) => {
    const isPlainSquare = isEven(exponent) && exponent.low > 0 && graph.degree(base) === 1;
    return { base, exponent, side: underRoots.has(base) ? 1 : isPlainSquare ? 0 : bases.signOf(base) };
  });
  return sign === 0 ? undefined : { sign, factors };

  function partsOf(id: NodeId, exponent: Interval): [NodeId, Interval][] | undefined {
    const node = graph.nodes[id];
    if (node.kind === "call") return raised(node.argument, exactly(0.5), exponent);
    if (node.kind !== "binary") return undefined;
    const { operator, left, right } = node;
    if (operator === "^") return raised(left, rangeOn(domain, right), exponent);
    if (!isInteger(exponent) && !(bases.signOf(left) > 0 && bases.signOf(right) > 0)) return undefined;
    return [
      [left, exponent],
      [right, operator === "*" ? exponent : negate(exponent)],
    ];
  }

  function raised(base: NodeId, inner: Interval, outer: Interval): [NodeId, Interval][] | undefined {
    if (!(isInteger(inner) && isInteger(outer)) && bases.signOf(base) <= 0) {
      const isRoot = Math.ceil(inner.low) > inner.high;
      if (!isRoot || !bases.isConcave(base)) return undefined;
      underRoots.add(base);
    }
    return [[base, multiply(inner, outer)]];
  }
}

/** The sign of the whole product; 0 where it is unknown. */
export function signOfProduct({ sign, factors }: Product): number {
  return factors.reduce((product, { exponent, side }) => product * (isEven(exponent) ? 1 : side), sign);
}

export function isExactly({ low, high }: Interval, value: number): boolean {
  return low === value && high === value;
}

function isEven(exponent: Interval): boolean {
  return isInteger(exponent) && exponent.low % 2 === 0;
}

function isOdd(exponent: Interval): boolean {
  return isInteger(exponent) && !isEven(exponent);
}
