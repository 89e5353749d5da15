// Writes a model as the NumPy code that a careful user would: vectorised over the index, with exact derivatives,
// and with all that depends on the index alone computed once per set of points.
import { isMinimax } from "../lib/smooth-form.mjs";
import { gradientOf } from "./gradient.mjs";

/** Those that NumPy does not have under the same name. */
const NUMPY_CALLS = {
  asin: (a) => `np.arcsin(${a})`,
  acos: (a) => `np.arccos(${a})`,
  atan: (a) => `np.arctan(${a})`,
  erf: (a) => `special.erf(${a})`,
  sinc: (a) => `np.sinc(${a} / np.pi)`,
  softplus: (a) => `np.logaddexp(0, ${a})`,
  lncosh: (a) => `(np.logaddexp(${a}, -${a}) - np.log(2))`,
};

/** The problem for `baseline.py`. A minimax objective gets the usual extra variable, which comes last. */
export function exportProblem(form) {
  const { graph, lower, upper, start } = form;
  const minimax = isMinimax(form);
  const variables = Array.from({ length: start.length + Number(minimax) }, (_, i) => graph.variable(i));
  const level = variables.at(-1);
  const below = (piece) => ({ ...piece, node: graph.binary("-", piece.node, level) });
  const finite = (node) => ({ node, axes: [], cuts: [] });
  const write = (piece) => exportPiece(graph, piece, variables);
  const bound = (value) => (Number.isFinite(value) ? value : null);
  return {
    start,
    bounds: variables.map((_, i) => [bound(lower[i]), bound(upper[i])]),
    objective: write(minimax ? finite(level) : form.objective[0]),
    epigraph: minimax ? form.objective.map(below).map(write) : [],
    inequalities: form.inequalities.map(write),
    equalities: form.equalities.map(finite).map(write),
  };
}

function exportPiece(graph, { node, axes, cuts }, variables) {
  const indices = axes.map(({ id }) => graph.index(id));
  const code = (roots) => pythonFunction(graph, roots, axes);
  return {
    box: axes.map(({ low, high }) => [low, high]),
    linear: graph.degree(node) <= 1,
    value: code([node]),
    gradient: code(gradientOf(graph, node, variables)),
    slope: code(gradientOf(graph, node, indices)),
    cuts: cuts.map((cut) => ({ value: code([cut]), slope: code(gradientOf(graph, cut, indices)) })),
  };
}

/** The source of `at(t)`, which gives a function of x that returns the roots' values at the points t. */
function pythonFunction(graph, roots, axes) {
  const nameOf = (id) => (graph.valueOf(id) === undefined ? `n${id}` : literal(graph.valueOf(id)));
  const computed = graph.reach(roots).filter((id) => graph.valueOf(id) === undefined);
  const lines = (ids, indent) =>
    ids.map((id) => `${indent}n${id} = ${expression(graph.nodes[id], nameOf, axes)}`);
  const [fixed, varying] = [false, true].map((usesX) =>
    computed.filter((id) => graph.degree(id) > 0 === usesX),
  );
  return [
    "def at(t):",
    ...lines(fixed, "    "),
    "    def of(x):",
    ...lines(varying, "        "),
    `        return [${roots.map(nameOf).join(", ")}]`,
    "    return of",
  ].join("\n");
}

function expression(node, nameOf, axes) {
  if (node.kind === "variable") return `x[${node.id}]`;
  if (node.kind === "index") return `t[${axes.findIndex(({ id }) => id === node.id)}]`;
  if (node.kind === "call") return call(node.name, nameOf(node.argument));
  if (node.kind === "select")
    return `np.where(${nameOf(node.gap)} ${node.test} 0, ${nameOf(node.yes)}, ${nameOf(node.no)})`;
  const [left, right] = [nameOf(node.left), nameOf(node.right)];
  if (node.operator === "min" || node.operator === "max") return `np.${node.operator}imum(${left}, ${right})`;
  return `${left} ${node.operator === "^" ? "**" : node.operator} ${right}`;
}

function call(name, argument) {
  return NUMPY_CALLS[name]?.(argument) ?? `np.${name}(${argument})`;
}

function literal(value) {
  return Number.isFinite(value) ? `(${value})` : `float("${value}")`;
}
