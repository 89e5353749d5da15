// The calls of a model's own functions, and of the built-in ones.
import type { Call, Loop, Name } from "../../../grammar/tree";
import { byEntry, isTensor, norm, operate, reduced, scalarOf, tensorOf, transposed } from "./arrays";
import type { Value } from "./arrays";
import { asIndex, builtin, choice, combined, counterNamed, fold, IDENTITIES, knownValueOf } from "./build";
import { minus, named, number, ONE, over, plus, real, shifted, times, ZERO } from "./build";
import { derivative } from "./derivative";
import { sumOver } from "./horner";
import type { Lowering } from "./lowering";
import { Unwritable, type Folding, type Term, type Test } from "./terms";

type Form = (scope: Lowering, call: Call) => Value;

/** Gauss's rule with 8 points, on [0, 1]. */
const HALF_RULE = [
  [0.1834346424956498, 0.362683783378362],
  [0.525532409916329, 0.3137066458778873],
  [0.7966664774136267, 0.2223810344533745],
  [0.9602898564975363, 0.1012285362903763],
];
const RULE = [...HALF_RULE.map(([node, weight]) => [-node, weight]).reverse(), ...HALF_RULE];
export const GAUSS_NODES = "gauss_nodes";

/** The panels along each index, by the number of indices. */
const PANELS = [64, 16, 4];

/** How many of a built-in's first arguments are whole numbers. */
const WHOLE_ARGUMENTS = new Map(
  Object.entries({ chebyshev: 1, legendre: 1, bernstein: 2, besselj: 1, besseli: 1 }),
);

const ofValues =
  (apply: (...given: Value[]) => Value): Form =>
  (scope, call) =>
    apply(...call.arguments.map((argument) => scope.value(argument)));

const FORMS = new Map<string, Form>([
  ["sum", aggregate("+")],
  ["prod", aggregate("*")],
  ["min", aggregate("min")],
  ["max", aggregate("max")],
  ["if", conditional],
  ["diff", diff],
  ["integral", integral],
  ["csv", column],
  ["interp", ofValues(interpolation)],
  ["bspline", ofValues(spline)],
  ["length", ofValues((list) => tensorOf(list).counts[0])],
  ["dot", ofValues((u, v) => reduced("+", operate(".*", tensorOf(u, 1), tensorOf(v, 1))))],
  ["transpose", ofValues(transposed)],
  ["norm", ofValues((v, order) => norm(v, order && scalarOf(order)))],
  ["factorial", ofValues((n) => byEntry([n], ([a]) => builtin("gamma", shifted(a, 1))))],
]);

export function lowerCall(scope: Lowering, call: Call): Value {
  const { globals } = scope;
  const definition = globals.analysis.definitionOf(call.name);
  const name = globals.analysis.builtinOf(call.name) ?? "";
  const form = FORMS.get(name);
  if (form) return form(scope, call);
  const given = call.arguments.map((argument) => scope.value(argument));
  const withWhole = (entries: Term[]) =>
    entries.map((a, k) => (k < (WHOLE_ARGUMENTS.get(name) ?? 0) ? asIndex(a) : a));
  if (!definition) return byEntry(given, (entries) => builtin(name, ...withWhole(entries)));
  if (call.primes === 0) return globals.call(definition, given);
  const at = (point: Term) => derivativeAt(point, call.primes, (near) => globals.call(definition, [near]));
  return isTensor(given[0]) ? byEntry(given, ([point]) => scalarOf(at(point))) : at(given[0]);
}

function aggregate(operator: Folding): Form {
  return (outer, { loop, arguments: given }) => {
    if (!loop) {
      const values = given.map((argument) => outer.value(argument));
      if (values.length === 1) return reduced(operator, values[0]);
      return byEntry(values, (entries) => entries.reduce((a, b) => combined(operator, a, b)));
    }
    const { countings, scope } = outer.enter(loop);
    const identity = number(IDENTITIES[operator]);
    const tests = scope.tests(loop.conditions);
    if (!tests) return identity;
    const member = scope.value(given[0]);
    if (operator === "*" && isTensor(member)) throw new Unwritable("it multiplies a family of arrays");
    return byEntry([member], ([body]) =>
      countings.reduceRight((inner: Term, counting, k) => {
        const own = k === countings.length - 1 ? tests : [];
        if (operator === "+") return sumOver(counting, inner, own);
        return fold(operator, counting, choice(own, operator === "*" ? inner : real(inner), identity));
      }, body),
    );
  };
}

function conditional(scope: Lowering, { arguments: [condition, then, otherwise] }: Call): Value {
  const tests = scope.tests([condition]);
  if (!tests || tests.length === 0) return scope.value(tests ? then : otherwise);
  return byEntry([scope.value(then), scope.value(otherwise)], ([yes, no]) => choice(tests, yes, no));
}

function diff(scope: Lowering, { arguments: [body, written, times] }: Call): Value {
  let by = written;
  while (by.kind === "group") by = by.inner;
  const order = times ? knownValueOf(scope.scalar(times)) : 1;
  if (order === undefined) throw new Unwritable("the order of a derivative in it is not fixed");
  return derivativeAt(scope.scalar(by), order, (near) => scope.with(by as Name, near).value(body));
}

function derivativeAt(point: Term, order: number, valueAt: (near: Term) => Value): Value {
  const near = named("at", point);
  const differentiate = (term: Term, times: number): Term =>
    times > 0 ? differentiate(derivative(term, near), times - 1) : term;
  return byEntry([valueAt(near)], ([term]) => differentiate(term, order));
}

function integral(outer: Lowering, { loop, arguments: [body] }: Call): Value {
  const { binders, conditions } = loop as Loop;
  const nodes = tensorOf(
    outer.globals.table(
      GAUSS_NODES,
      RULE.map(([node]) => (1 + node) / 2),
    ),
  );
  const weights = tensorOf(
    outer.globals.table(
      "gauss_weights",
      RULE.map(([, weight]) => weight / 2),
    ),
  );
  const panels = PANELS[binders.length - 1] ?? 1;
  const within = (scope: Lowering, k: number): Value => {
    if (k === binders.length) {
      const tests = scope.tests(conditions);
      return tests ? byEntry([scope.value(body)], ([value]) => choice(tests, value, ZERO)) : ZERO;
    }
    const { name, domain } = binders[k];
    const [low, high] = [domain.low, domain.high].map((end) => real(scope.scalar(end)));
    if (![low, high].every((end) => Number.isFinite(knownValueOf(end) ?? 0)))
      throw new Unwritable("it holds an integral without an end");
    const width = over(minus(high, low), number(panels));
    const [panel, node] = [counterNamed("panel"), counterNamed("j")];
    const point = named(name?.text ?? "t", plus(low, times(plus(panel, nodes.at([node])), width)));
    return byEntry([within(scope.with(name, point), k + 1)], ([value]) => {
      const rule = fold(
        "+",
        { counter: node, low: ZERO, high: number(RULE.length - 1) },
        times(weights.at([node]), value),
      );
      return times(fold("+", { counter: panel, low: ZERO, high: number(panels - 1) }, rule), width);
    });
  };
  return within(outer, 0);
}

function column(scope: Lowering, { arguments: [file, key] }: Call): Value {
  const { source } = scope.globals;
  const written = key.kind === "string" ? source.wordsOf(key) : knownValueOf(scope.scalar(key));
  if (written === undefined) throw new Unwritable("the column that it reads depends on its arguments");
  return scope.globals.column(`csv(${source.wordsOf(file)}, ${written})`);
}

/** Beyond its points it is undefined. They may rise or fall. */
function interpolation(points: Value, values: Value, place: Value): Value {
  const [xs, ys] = [tensorOf(points, 1), tensorOf(values, 1)];
  const last = shifted(xs.counts[0], -1);
  const [first, end] = [xs.at([ZERO]), xs.at([last])];
  const [a, b] = [first, end].map(knownValueOf);
  if (a === undefined || b === undefined)
    throw new Unwritable("the points of an `interp` in it are not fixed");
  const atMost = (left: Term, right: Term): Test => ({ left, relation: a < b ? "<=" : ">=", right });
  return byEntry([place], ([given]) => {
    const t = named("at", real(given));
    const counter = counterNamed("j");
    const isPassed = choice([atMost(xs.at([counter]), t)], ONE, ZERO);
    const i = named(
      "i",
      builtin("index", fold("+", { counter, low: ONE, high: shifted(last, -1) }, isPassed)),
    );
    const next = shifted(i, 1);
    const share = over(minus(t, xs.at([i])), minus(xs.at([next]), xs.at([i])));
    const value = plus(ys.at([i]), times(share, minus(ys.at([next]), ys.at([i]))));
    return choice([atMost(first, t), atMost(t, end)], value, number(NaN));
  });
}

/** Only degree + 1 of the basis functions are not 0 at a point. */
function spline(list: Value, writtenDegree: Value, place: Value): Value {
  const coefficients = tensorOf(list, 1);
  const degree = asIndex(scalarOf(writtenDegree));
  const spans = minus(coefficients.counts[0], degree);
  return byEntry([place], ([t]) => {
    const u = named("u", times(spans, real(t)));
    const low = named("span", builtin("bspline_span", spans, u));
    const counter = counterNamed("j");
    const basis = builtin("bspline_basis", degree, spans, counter, ZERO, u);
    return fold("+", { counter, low, high: plus(low, degree) }, times(coefficients.at([counter]), basis));
  });
}
