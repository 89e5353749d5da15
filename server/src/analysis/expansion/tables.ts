import { rewrite, warning } from "../../../../grammar/problem";
import type { Call, Expression } from "../../../../grammar/tree";
import { interpolate, segmentOf, type Table } from "../../expression/node";
import { groupBy } from "../../model/group-by";
import { DataFault } from "../data/data-fault";
import { counted, shown } from "../wording";
import { COST } from "./budget";
import type { ExpansionContext } from "./context";
import { fail } from "./failure";
import { byEntry, operandOf } from "./operators";
import { Complex, partsOf, Tensor, type Scalar, type Value } from "./values";

/** The points of an `interp`, in rising order. Without a `table`, some values depend on variables or indices. */
interface Curve {
  readonly xs: readonly number[];
  readonly ys: readonly Scalar[];
  readonly table?: Table;
}

/** The graph shares `interp` nodes by their table, so one pair of lists must always give the same table. */
const knownCurves = new WeakMap<Tensor, WeakMap<Tensor, Curve[]>>();

/** `csv(file, column)`. */
export function column(context: ExpansionContext, { arguments: [path, name] }: Call): Tensor {
  const file = path.kind === "string" ? path.value : "";
  const key = name.kind === "string" ? name.value : context.integer(name, "A column");
  try {
    const charge = (bytes: number) => context.budget.spend(COST.dataByte * bytes);
    const { values, warnings } = context.files.column(file, key, charge);
    for (const [code, alike] of groupBy(warnings, ({ code }) => code))
      context.problems.add(warning(code, name, alike.map(({ message }) => message).join(" ")));
    return new Tensor([{ from: 1, count: values.length }], values);
  } catch (thrown) {
    if (!(thrown instanceof DataFault)) throw thrown;
    const { code, message, meant } = thrown;
    const mends = meant === undefined ? [] : [rewrite(name, `"${meant}"`)];
    return fail(code, code === "unreadable-file" ? path : name, message, ...mends);
  }
}

/** `interp(xs, ys, t)`. */
export function interpolation(context: ExpansionContext, call: Call): Value {
  const [writtenPoints, writtenValues, writtenPlace] = call.arguments;
  const points = context.tensor(writtenPoints, "`interp` takes a list of points", 1);
  const values = context.tensor(writtenValues, "`interp` takes a list of values", 1);
  const curves = curvesOf(context, points, values, call);
  return byEntry(context, [operandOf(context, writtenPlace)], ([place]) => {
    const at = context.real(place, writtenPlace, "The argument of `interp`");
    const [re, im] = curves.map((curve) => valueOn(context, curve, at, call));
    return im === undefined ? re : new Complex(re, im);
  });
}

function valueOn(context: ExpansionContext, curve: Curve, at: Scalar, call: Call): Scalar {
  const { arithmetic } = context;
  const { xs, table } = curve;
  if (typeof at !== "number")
    return table
      ? arithmetic.written(arithmetic.graph.interp(table, at.node), call)
      : blend(context, curve, at, call);
  const [first, last] = [xs[0], xs[xs.length - 1]];
  if (!(at >= first && at <= last))
    arithmetic.undefinedAt(call, `${shown(at)} is outside its points, [${shown(first)}, ${shown(last)}]`);
  if (table) return interpolate(table, at);
  const i = segmentOf({ xs, ys: xs }, at);
  return blend(context, { xs: xs.slice(i, i + 2), ys: curve.ys.slice(i, i + 2) }, at, call);
}

/** The sum of each value times the hat function of its point, which is linear in the values. */
function blend({ arithmetic, budget }: ExpansionContext, { xs, ys }: Curve, at: Scalar, call: Call): Scalar {
  const last = xs.length - 1;
  budget.spend(COST.member * xs.length);
  return ys.reduce((sum: Scalar, y, i) => {
    const knots = [...new Set([0, Math.max(i - 1, 0), i, Math.min(i + 1, last), last])];
    const hat = { xs: knots.map((knot) => xs[knot]), ys: knots.map((knot) => Number(knot === i)) };
    const weight = arithmetic.written(arithmetic.graph.interp(hat, arithmetic.nodeOf(at, call)), call);
    return arithmetic.binary("+", sum, arithmetic.binary("*", y, weight, call), call);
  }, 0);
}

/** One curve, or one for each part of complex values. */
function curvesOf(context: ExpansionContext, points: Tensor, values: Tensor, call: Call): Curve[] {
  const known = knownCurves.get(points)?.get(values);
  if (known) return known;
  context.budget.spend(COST.member + points.entries.length);
  const curves = partsOf(values).map((ys) => checkedCurve(context, points, ys, call));
  knownCurves.set(points, (knownCurves.get(points) ?? new WeakMap()).set(values, curves));
  return curves;
}

function checkedCurve(context: ExpansionContext, points: Tensor, ys: Scalar[], call: Call): Curve {
  const [writtenPoints] = call.arguments;
  const xs = points.entries.map((x) => context.constant(x, writtenPoints, "The points of `interp`"));
  if (xs.length !== ys.length)
    fail(
      "bad-table",
      call,
      `\`interp\` needs a value for each point, but has ${counted(xs.length, "point")} and ${counted(ys.length, "value")}.`,
    );
  if (xs.length < 2) fail("bad-table", writtenPoints, "`interp` needs at least 2 points.");
  if ([xs, ys].some((list) => list.includes(Infinity) || list.includes(-Infinity)))
    fail("bad-table", call, "The points and values of `interp` must be finite.");
  if (checkOrder(xs, writtenPoints) < 0) for (const list of [xs, ys]) list.reverse();
  return ys.every((y) => typeof y === "number") ? { xs, ys, table: { xs, ys } } : { xs, ys };
}

/** 1 if the points rise, and -1 if they fall. */
function checkOrder(xs: readonly number[], written: Expression): number {
  const direction = xs[xs.length - 1] < xs[0] ? -1 : 1;
  const at = xs.findIndex((x, i) => i > 0 && Math.sign(x - xs[i - 1]) !== direction);
  if (at < 0) return direction;
  return fail(
    "bad-table",
    written,
    `The points of \`interp\` must be increasing (or decreasing) throughout, but entry ${at + 1} is ${shown(xs[at])}, after ${shown(xs[at - 1])}.`,
  );
}

/** `bspline(c, degree, t)`. */
export function spline(context: ExpansionContext, call: Call): Value {
  const [writtenList, writtenDegree, writtenPlace] = call.arguments;
  const coefficients = context.tensor(writtenList, "`bspline` takes a list of coefficients", 1);
  const degree = context.scalar(writtenDegree, "The degree of `bspline`");
  const parts = partsOf(coefficients);
  return byEntry(context, [operandOf(context, writtenPlace)], ([place]) => {
    const at = context.real(place, writtenPlace, "The argument of `bspline`");
    context.budget.spend(COST.member * coefficients.entries.length);
    const [re, im] = parts.map((list) => context.arithmetic.call("bspline", [degree, at], call, list));
    return im === undefined ? re : new Complex(re, im);
  });
}
