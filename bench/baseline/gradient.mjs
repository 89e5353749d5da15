/** The derivatives of `root` by each of the `leaves`, as new nodes of the graph: one reverse sweep. */
export function gradientOf(graph, root, leaves) {
  const adjoints = new Map([[root, graph.constant(1)]]);
  for (const id of graph.reach([root]).reverse()) {
    if (!adjoints.has(id)) continue;
    for (const [operand, partial] of partialsOf(graph, id)) {
      const term = graph.binary("*", adjoints.get(id), partial);
      adjoints.set(operand, adjoints.has(operand) ? graph.binary("+", adjoints.get(operand), term) : term);
    }
  }
  return leaves.map((leaf) => adjoints.get(leaf) ?? graph.constant(0));
}

/** Pairs of an operand and the node's derivative by it. */
function partialsOf(graph, id) {
  const node = graph.nodes[id];
  const build = builderOf(graph);
  if (node.kind === "binary") {
    const [byLeft, byRight] = OPERATOR_PARTIALS[node.operator](build, node.left, node.right, id);
    return [
      [node.left, byLeft],
      [node.right, byRight],
    ];
  }
  if (node.kind === "call") return [[node.argument, SLOPES[node.name](build, node.argument, id)]];
  if (node.kind === "interp") throw new Error("The baseline has no interp.");
  if (node.kind !== "select") return [];
  const chosen = graph.select(node.test, node.gap, build.one, build.zero);
  return [
    [node.yes, chosen],
    [node.no, build.minus(build.one, chosen)],
  ];
}

function builderOf(graph) {
  const [zero, one] = [graph.constant(0), graph.constant(1)];
  const operator = (symbol) => (a, b) => graph.binary(symbol, a, b);
  const [plus, minus, times, over, power] = [..."+-*/^"].map(operator);
  return {
    ...{ zero, one, plus, minus, times, over, power },
    number: (value) => graph.constant(value),
    negate: (a) => graph.negate(a),
    call: (name, a) => graph.call(name, a),
    isBelow: (a, b) => graph.select("<", minus(a, b), one, zero),
  };
}

/** Each gives the partials by a and by b of v = a OPERATOR b. */
const OPERATOR_PARTIALS = {
  "+": (g) => [g.one, g.one],
  "-": (g) => [g.one, g.number(-1)],
  "*": (_, a, b) => [b, a],
  "/": (g, _, b, v) => [g.over(g.one, b), g.negate(g.over(v, b))],
  "^": (g, a, b, v) => [g.times(b, g.power(a, g.minus(b, g.one))), g.times(v, g.call("log", a))],
  min: (g, a, b) => [g.isBelow(a, b), g.minus(g.one, g.isBelow(a, b))],
  max: (g, a, b) => [g.isBelow(b, a), g.minus(g.one, g.isBelow(b, a))],
};

/** Each gives the slope of v = NAME(a). */
const SLOPES = {
  sin: (g, a) => g.call("cos", a),
  cos: (g, a) => g.negate(g.call("sin", a)),
  tan: (g, _, v) => g.plus(g.one, g.times(v, v)),
  asin: (g, _, v) => g.over(g.one, g.call("cos", v)),
  acos: (g, _, v) => g.over(g.number(-1), g.call("sin", v)),
  atan: (g, a) => g.over(g.one, g.plus(g.one, g.times(a, a))),
  sinh: (g, a) => g.call("cosh", a),
  cosh: (g, a) => g.call("sinh", a),
  tanh: (g, _, v) => g.minus(g.one, g.times(v, v)),
  exp: (_, __, v) => v,
  softplus: (g, a, v) => g.call("exp", g.minus(a, v)),
  lncosh: (g, a) => g.call("tanh", a),
  log: (g, a) => g.over(g.one, a),
  log2: (g, a) => g.over(g.number(Math.LOG2E), a),
  log10: (g, a) => g.over(g.number(Math.LOG10E), a),
  sqrt: (g, _, v) => g.over(g.number(0.5), v),
  abs: (g, a) => g.minus(g.isBelow(g.zero, a), g.isBelow(a, g.zero)),
  erf: (g, a) => g.times(g.number(2 / Math.sqrt(Math.PI)), g.call("exp", g.negate(g.times(a, a)))),
  sinc: (g, a, v) => g.over(g.minus(g.call("cos", a), v), a),
};
