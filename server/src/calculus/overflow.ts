// exp(1000) overflows, but log(1 + exp(1000)) is an ordinary number. Where an exponential may pass the range of doubles,
// the sums and products above it are carried as mantissa·exp(exponent), up to the logarithm, quotient or product that
// brings them back.

import type { Graph } from "../expression/graph";
import { operandsOf, type NodeId } from "../expression/node";
import { rangeOver, type Interval } from "../proof/arithmetic";
import { magnitude } from "../proof/arithmetic/interval";
import type { Folding } from "./folding";
import type { Replacer } from "./rewriting";
import { rangeIn, type Setting } from "./setting";

/** mantissa·exp(exponent). */
interface Scaled {
  readonly mantissa: NodeId;
  readonly exponent: NodeId;
  /** How deeply the sums of exponentials in the exponent nest. Infinite where that would hide their convexity. */
  readonly depth: number;
}

/** Second derivatives hold third powers, and these stay within the range of doubles. */
const SAFE_EXPONENT = 200;
/** The rules of convexity recurse through this many. */
const MOST_DEPTH = 60;
const SOURCES = ["exp", "expm1", "cosh", "sinh", "gamma"];
const LOG_OF_BASE: Readonly<Record<string, number>> = { log: 1, log1p: 1, log2: Math.LN2, log10: Math.LN10 };

/** By the form of the graph alone, whether anything in it could be rewritten. */
export function mayOverflow(graph: Graph): boolean {
  const first = graph.nodes.findIndex((_, id) => isSource(graph, id));
  if (first < 0) return false;
  const isExponential = new Uint8Array(graph.nodes.length);
  const holds = (operand: NodeId) => isExponential[operand] === 1;
  for (let id = first; id < isExponential.length; id++) {
    if (bringsBack(graph, id, holds)) return true;
    isExponential[id] = Number(isSource(graph, id) || carriedBy(graph, id).some(holds));
  }
  return false;
}

export function withoutOverflow(g: Folding, setting: Setting): Replacer {
  const { graph, zero, one } = g;
  /** The nodes whose value is carried up from an exponential that may be out of range. */
  const wild = new Set<NodeId>();
  const forms = new Map<NodeId, Scaled>();
  const isWild = (id: NodeId) => wild.has(id);
  const possible = (id: NodeId) => rangeIn(graph, id, setting);
  const atStart = (id: NodeId) => rangeOver(graph, id, setting.axes, setting.start, setting.start);
  const isOutOfRange = (range: Interval) => magnitude(range) > SAFE_EXPONENT;
  let rewritten = (id: NodeId) => id;

  function formOf(root: NodeId): Scaled {
    if (!isWild(root)) return { mantissa: rewritten(root), exponent: zero, depth: 0 };
    if (!forms.has(root)) {
      const isLast = (id: NodeId) => !isWild(id) || forms.has(id) || isSource(graph, id);
      for (const id of graph.reach([root], isLast))
        if (isWild(id) && !forms.has(id))
          forms.set(id, isSource(graph, id) ? sourceForm(id) : carriedForm(id));
    }
    return forms.get(root)!;
  }

  function sourceForm(id: NodeId): Scaled {
    const node = graph.nodes[id];
    const [a, b] = operandsOf(node).map(rewritten);
    const scaled = (exponent: NodeId, mantissa = one) => ({ mantissa, exponent, depth: 0 });
    if (node.kind !== "call") return scaled(g.times(b, g.call("log", a)));
    if (node.name === "exp" || node.name === "gamma")
      return scaled(node.name === "exp" ? a : g.call("lgamma", a));
    if (node.name === "expm1") return scaled(g.call("softplus", a), g.call("tanh", g.scale(0.5, a)));
    return scaled(g.call("lncosh", a), node.name === "sinh" ? g.call("tanh", a) : one);
  }

  function carriedForm(id: NodeId): Scaled {
    const node = graph.nodes[id];
    const operands = operandsOf(node);
    const [a, b] = operands.map(formOf);
    if (node.kind === "call") {
      const exponent = node.name === "sqrt" ? g.scale(0.5, a.exponent) : a.exponent;
      return { ...a, mantissa: g.call(node.name, a.mantissa), exponent };
    }
    const operator = node.kind === "binary" ? node.operator : "^";
    if (operator === "+" || operator === "-")
      return sum(a, operator === "+" ? b : { ...b, mantissa: g.scale(-1, b.mantissa) });
    const exponent =
      operator === "^"
        ? g.times(b.mantissa, a.exponent)
        : operator === "*"
          ? g.plus(a.exponent, b.exponent)
          : difference(a.exponent, b.exponent);
    const mantissa = a.mantissa === one && operator === "^" ? one : g.rebuild(id, [a.mantissa, b.mantissa]);
    return { mantissa, exponent, depth: Math.max(a.depth, b.depth) };
  }

  /** With u the simpler exponent, log(eᵘ + eᵛ) is u + softplus(v − u), which is seen to be convex if u is affine. */
  function sum(first: Scaled, second: Scaled): Scaled {
    if (first.exponent === second.exponent)
      return { ...first, mantissa: g.plus(first.mantissa, second.mantissa) };
    const rank = ({ exponent }: Scaled) => 2 * graph.degree(exponent) + Number(graph.hasIndex(exponent));
    const [u, v] = [second, first].map(normalised).sort((p, q) => rank(p) - rank(q));
    const gap = difference(v.exponent, u.exponent);
    const exponent = g.plus(u.exponent, g.call("softplus", gap));
    const depth = graph.degree(u.exponent) > 1 ? Infinity : 1 + Math.max(u.depth, v.depth);
    const [p, q] = [graph.valueOf(u.mantissa), graph.valueOf(v.mantissa)];
    if (u.mantissa === v.mantissa) return { mantissa: u.mantissa, exponent, depth };
    if (p !== undefined && q === -p)
      return { mantissa: g.scale(q, g.call("tanh", g.scale(0.5, gap))), exponent, depth };
    const share = (lead: NodeId) => g.call("exp", g.scale(-1, g.call("softplus", lead)));
    const mantissa = g.plus(g.times(u.mantissa, share(gap)), g.times(v.mantissa, share(g.scale(-1, gap))));
    return { mantissa, exponent, depth };
  }

  /** A mantissa of a known sign becomes ±1. */
  function normalised(form: Scaled): Scaled {
    if (graph.degree(form.mantissa) > 0) return form;
    const { low, high } = possible(form.mantissa);
    const sign = low > 0 ? 1 : high < 0 ? -1 : 0;
    if (sign === 0) return form;
    const exponent = g.plus(form.exponent, g.call("log", g.scale(sign, form.mantissa)));
    return { ...form, mantissa: g.number(sign), exponent };
  }

  /** a − softplus(a) is −softplus(−a), which does not cancel. */
  function difference(a: NodeId, b: NodeId): NodeId {
    const node = graph.nodes[b];
    const isLogistic = node.kind === "call" && node.name === "softplus" && node.argument === a;
    return a === b ? zero : isLogistic ? g.scale(-1, g.call("softplus", g.scale(-1, a))) : g.minus(a, b);
  }

  /** Where the new form may hide a shape that the written one shows, it must be needed at the very start. */
  function isNeeded(parts: readonly Scaled[], areOutOfRange: (ranges: Interval[]) => boolean): boolean {
    const keepsShape = parts.every(
      ({ mantissa, depth }) => graph.degree(mantissa) === 0 && depth <= MOST_DEPTH,
    );
    return areOutOfRange(parts.map(({ exponent }) => (keepsShape ? possible : atStart)(exponent)));
  }

  function broughtBack(id: NodeId): NodeId | undefined {
    const node = graph.nodes[id];
    if (node.kind === "call") {
      const argument = formOf(node.argument);
      const form =
        node.name === "log1p" ? sum({ mantissa: one, exponent: zero, depth: 0 }, argument) : argument;
      if (!isNeeded([form], ([range]) => isOutOfRange(range))) return undefined;
      const logarithm = g.plus(g.call("log", form.mantissa), form.exponent);
      return g.over(logarithm, g.number(LOG_OF_BASE[node.name]));
    }
    const [a, b] = operandsOf(node).map(formOf);
    const areOpposed = ([p, q]: Interval[]) =>
      Math.min(p.high, -q.low) > SAFE_EXPONENT || Math.min(q.high, -p.low) > SAFE_EXPONENT;
    const operator = node.kind === "binary" && node.operator;
    const parts = operator === "*" ? [a, b] : [operator === "/" ? b : a];
    const test = operator === "*" ? areOpposed : ([range]: Interval[]) => isOutOfRange(range);
    // A plain product or quotient is more accurate as written, so it too changes only where the start needs it.
    const isPlain = parts.every(({ depth }) => depth === 0);
    if (!(isPlain ? test(parts.map(({ exponent }) => atStart(exponent))) : isNeeded(parts, test)))
      return undefined;
    const { mantissa, exponent } = formOf(id);
    return g.times(mantissa, g.call("exp", exponent));
  }

  return (id, known) => {
    rewritten = known;
    if (isSource(graph, id) ? isSourceWild(id) : carriedBy(graph, id).some(isWild)) wild.add(id);
    const first = graph.nodes.length;
    const replacement = bringsBack(graph, id, isWild) ? broughtBack(id) : undefined;
    for (let made = first; made < graph.nodes.length; made++) setting.onCopy?.(made, id);
    return replacement;
  };

  function isSourceWild(id: NodeId): boolean {
    const node = graph.nodes[id];
    const [a] = operandsOf(node);
    const needsPositive = node.kind === "binary" || (node.kind === "call" && node.name === "gamma");
    if (needsPositive && !(possible(a).low > 0)) return false;
    const { low, high } = possible(needsPositive ? id : a);
    const limit = Math.exp(SAFE_EXPONENT);
    return needsPositive ? high > limit || low < 1 / limit : isOutOfRange({ low, high });
  }
}

function isSource(graph: Graph, id: NodeId): boolean {
  const node = graph.nodes[id];
  if (node.kind === "call") return SOURCES.includes(node.name);
  return node.kind === "binary" && node.operator === "^" && graph.valueOf(node.right) === undefined;
}

/** The operands whose scale a node passes on. */
function carriedBy(graph: Graph, id: NodeId): NodeId[] {
  const node = graph.nodes[id];
  if (node.kind === "call") return node.name === "sqrt" || node.name === "abs" ? [node.argument] : [];
  if (node.kind !== "binary" || node.operator === "min" || node.operator === "max" || graph.integrals.has(id))
    return [];
  return node.operator === "^" ? [node.left] : [node.left, node.right];
}

/** Whether a node may be moderate although operands of it, which are exponential, are not. */
function bringsBack(graph: Graph, id: NodeId, isExponential: (id: NodeId) => boolean): boolean {
  const node = graph.nodes[id];
  if (node.kind === "call") return Object.hasOwn(LOG_OF_BASE, node.name) && isExponential(node.argument);
  if (node.kind !== "binary") return false;
  const { operator, left, right } = node;
  if (operator === "*") return left !== right && isExponential(left) && isExponential(right);
  return operator === "/"
    ? isExponential(right)
    : operator === "^" && graph.valueOf(right)! < 0 && isExponential(left);
}
