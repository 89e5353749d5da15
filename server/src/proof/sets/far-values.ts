// The expansion of an expression, from those of its indices. Undefined stands for one that may have no value.

import { BUILTINS, type BuiltinName } from "../../expression/builtins";
import type { Graph } from "../../expression/graph";
import { operandsOf, type Node, type NodeId, type Operator } from "../../expression/node";
import { ENCLOSURES } from "../arithmetic/builtins";
import { tableDomain, tableRange } from "../arithmetic/function-ranges";
import {
  ENTIRE,
  ONE,
  absolute,
  divide,
  exactly,
  hull,
  interval,
  type Interval,
} from "../arithmetic/interval";
import { decide, operatorRange } from "../arithmetic/operator-ranges";
import { STEADY, compareGrowth, exp, homogeneous, log, minus, plus, power } from "./expansion";
import { rangeOf, scaled, term, times, type Expansion } from "./expansion";

export function expansionsOf(
  graph: Graph,
  roots: readonly NodeId[],
  x: ArrayLike<number>,
  ofIndex: (id: number) => Expansion,
): (Expansion | undefined)[] {
  const known = new Map<NodeId, Expansion | undefined>();
  for (const id of graph.reach(roots)) {
    const node = graph.nodes[id];
    if (node.kind === "index") known.set(id, ofIndex(node.id));
    else if (node.kind === "variable") known.set(id, term(exactly(x[node.id])));
    // The error of a quadrature rule is enclosed on bounded boxes only.
    else if (!graph.integrals.has(id)) known.set(id, ofNode(node, operandsOf(node).map(known.get, known)));
  }
  return roots.map((root) => known.get(root));
}

function ofNode(node: Node, [a, b, c]: (Expansion | undefined)[]): Expansion | undefined {
  if (node.kind === "constant") return Number.isFinite(node.value) ? term(exactly(node.value)) : undefined;
  if (!a) return undefined;
  switch (node.kind) {
    case "binary":
      return b && ofOperator(node.operator, a, b);
    case "call":
      return ofCall(node.name, a);
    case "interp":
      return isWithin(rangeOf(a), tableDomain(node.table))
        ? term(tableRange(node.table, rangeOf(a)))
        : undefined;
    case "select": {
      const passed = decide(node.test, rangeOf(a));
      return passed === undefined ? b && c && homogeneous(b, c, hull) : passed ? b : c;
    }
    default:
      return undefined;
  }
}

function ofOperator(operator: Operator, a: Expansion, b: Expansion): Expansion | undefined {
  switch (operator) {
    case "+":
      return plus(a, b);
    case "-":
      return minus(a, b);
    case "*":
      return a === b ? power(a, exactly(2)) : times(a, b);
    case "/": {
      const reciprocal = power(b, exactly(-1));
      return reciprocal && times(a, reciprocal);
    }
    case "^": {
      if (b.every((each) => compareGrowth(each, STEADY) === 0)) return power(a, rangeOf(b));
      const logarithm = log(a);
      return logarithm && exp(times(logarithm, b));
    }
    default: {
      const { low, high } = rangeOf(minus(a, b));
      if (low >= 0 || high <= 0) return low >= 0 === (operator === "max") ? a : b;
      return homogeneous(a, b, (p, q) => operatorRange(operator, p, q, false));
    }
  }
}

function ofCall(name: BuiltinName, a: Expansion): Expansion | undefined {
  const range = rangeOf(a);
  const opposite = scaled(a, exactly(-1));
  const special = Math.max(-range.low, range.high) === Infinity || ALWAYS.includes(name);
  switch (special && name) {
    case "abs":
      return range.low >= 0 ? a : range.high <= 0 ? opposite : homogeneous(a, [], absolute);
    case "sqrt":
      return power(a, exactly(0.5));
    case "exp":
      return exp(a);
    case "expm1":
      return minus(exp(a), term(ONE));
    case "cosh":
    case "sinh":
      return scaled((name === "cosh" ? plus : minus)(exp(a), exp(opposite)), exactly(0.5));
    case "log":
      return log(a);
    case "log1p":
      return log(plus(term(ONE), a));
    case "log2":
    case "log10": {
      const [natural, base] = [log(a), ENCLOSURES.log.range(exactly(name === "log2" ? 2 : 10))];
      return natural && scaled(natural, divide(ONE, base));
    }
    case "erf":
    case "erfc": {
      if (range.low < 0) break;
      // From 0 up, erfc(a) is at most exp(−a²).
      const rest = scaled(exp(times(a, opposite)), interval(0, 1));
      return name === "erfc" ? rest : minus(term(ONE), rest);
    }
  }
  const { domain = ENTIRE } = BUILTINS[name];
  const enclosure = ENCLOSURES[name];
  return isWithin(range, domain) && !enclosure.hasPole?.(range) ? term(enclosure.range(range)) : undefined;
}

/** These keep track of an argument that vanishes, too. */
const ALWAYS: readonly BuiltinName[] = ["abs", "sqrt", "log", "log1p", "log2", "log10"];

function isWithin(a: Interval, limits: Interval): boolean {
  return a.low >= limits.low && a.high <= limits.high;
}
