import { builtin, choice, counterNamed, fold, literalOf, minus, negative, number, ONE, over } from "./build";
import { plus, polynomial, power, real, shifted, times, TWO, ZERO } from "./build";
import { make, Unwritable, type Local, type Routine, type Term, type TermOf } from "./terms";

const squared = (a: Term) => power(a, TWO);
const inverseRoot = (a: Term) => over(ONE, builtin("sqrt", a));
const bell = (a: Term) =>
  times(over(TWO, builtin("sqrt", builtin("pi"))), builtin("exp", negative(squared(a))));
const gegenbauerSlope = (n: Term, weight: Term, t: Term) =>
  times(
    over(times(n, plus(n, weight)), shifted(weight, 1)),
    builtin("gegenbauer", shifted(n, -1), shifted(weight, 2), t),
  );

/** The derivative of each built-in by its last argument. */
const SLOPES: Readonly<Record<string, (...given: Term[]) => Term>> = {
  sin: (a) => builtin("cos", a),
  cos: (a) => negative(builtin("sin", a)),
  tan: (a) => over(ONE, squared(builtin("cos", a))),
  asin: (a) => inverseRoot(minus(ONE, squared(a))),
  acos: (a) => negative(inverseRoot(minus(ONE, squared(a)))),
  atan: (a) => over(ONE, plus(ONE, squared(a))),
  sinh: (a) => builtin("cosh", a),
  cosh: (a) => builtin("sinh", a),
  tanh: (a) => minus(ONE, squared(builtin("tanh", a))),
  asinh: (a) => inverseRoot(plus(squared(a), ONE)),
  acosh: (a) => inverseRoot(minus(squared(a), ONE)),
  atanh: (a) => over(ONE, minus(ONE, squared(a))),
  exp: (a) => builtin("exp", a),
  expm1: (a) => builtin("exp", a),
  log: (a) => over(ONE, a),
  log1p: (a) => over(ONE, plus(ONE, a)),
  log2: (a) => over(ONE, times(a, builtin("log", TWO))),
  log10: (a) => over(ONE, times(a, builtin("log", number(10)))),
  sqrt: (a) => over(number(0.5), builtin("sqrt", a)),
  cbrt: (a) => over(ONE, times(number(3), squared(builtin("cbrt", a)))),
  erf: bell,
  erfc: (a) => negative(bell(a)),
  abs: (a) => choice([{ left: a, relation: "<", right: ZERO }], number(-1), ONE),
  chebyshev: (n, t) => gegenbauerSlope(n, ZERO, t),
  legendre: (n, t) => gegenbauerSlope(n, ONE, t),
  gegenbauer: gegenbauerSlope,
  bernstein(n, k, t) {
    const lower = (place: Term) => builtin("bernstein", shifted(n, -1), place, t);
    return times(n, minus(lower(shifted(k, -1)), lower(k)));
  },
  bspline_basis: (degree, spans, place, order, u) =>
    builtin("bspline_basis", degree, spans, place, shifted(order, 1), u),
  besselj: (n, t) =>
    over(minus(builtin("besselj", shifted(n, -1), t), builtin("besselj", shifted(n, 1), t)), TWO),
  besseli: (n, t) =>
    over(plus(builtin("besseli", shifted(n, -1), t), builtin("besseli", shifted(n, 1), t)), TWO),
};

const PIECEWISE_CONSTANT = ["floor", "ceil", "round", "sign", "index", "bspline_span"];

/** By function, then by argument and direction. */
const partials = new WeakMap<Routine, Map<string, Routine>>();

/** The rate at which a term changes as `by` moves in a direction, which is 1 or i. */
export function derivative(root: Term, by: Term, direction = ONE): Term {
  const known = new Map<Term, Term>([[by, direction]]);
  const d = (term: Term): Term => {
    if (!known.has(term)) known.set(term, rule(term, d));
    return known.get(term) as Term;
  };
  return d(root);
}

type Differentiate = (term: Term) => Term;

const isZero = (term: Term) => literalOf(term) === 0;

function rule(term: Term, d: Differentiate): Term {
  switch (term.kind) {
    case "named":
      return d(term.value);
    case "negation":
      return negative(d(term.value));
    case "binary":
      return binaryRule(term, d(term.left), d(term.right));
    case "builtin":
      return PIECEWISE_CONSTANT.includes(term.name) ? ZERO : builtinRule(term, term.given.map(d));
    case "call":
      return term.given.reduce((sum, given, k) => plus(sum, callRule(term, k, d(given))), ZERO);
    case "choice":
      return choice(term.tests, d(term.yes), d(term.no));
    case "fold":
      return foldRule(term, d(term.body));
    case "polynomial": {
      const { counter, low, high, body, base } = term;
      const slope = polynomial(
        { counter, low: shifted(low, 1), high },
        times(minus(counter, low), body),
        base,
      );
      return plus(polynomial(term, d(body), base), times(slope, d(base)));
    }
    default:
      return ZERO;
  }
}

function binaryRule(term: TermOf<"binary">, da: Term, db: Term): Term {
  const { operator, left: a, right: b } = term;
  if (operator === "+") return plus(da, db);
  if (operator === "-") return minus(da, db);
  if (operator === "*") return plus(times(da, b), times(a, db));
  if (operator === "/") return over(minus(da, times(term, db)), b);
  // The slope of t^0 is 0 even at t = 0.
  const isConstant = b.kind === "number" ? [] : [{ left: b, relation: "==", right: ZERO } as const];
  const slope = times(b, power(a, shifted(b, -1)));
  const byBase = times(isConstant.length > 0 ? choice(isConstant, ZERO, slope) : slope, da);
  return plus(byBase, times(times(term, builtin("log", a)), db));
}

function builtinRule(term: TermOf<"builtin">, slopes: Term[]): Term {
  if (slopes.every(isZero)) return ZERO;
  const { name, given } = term;
  const [[a, b], [da, db]] = [given, slopes];
  if (["re", "im", "conj"].includes(name)) return builtin(name, da);
  if (name === "arg") return builtin("im", over(da, a));
  if (name === "abs" && a.isComplex) return over(real(times(builtin("conj", a), da)), term);
  if (name === "hypot") return over(plus(times(a, da), times(b, db)), term);
  if (name === "atan2") return over(minus(times(b, da), times(a, db)), plus(squared(a), squared(b)));
  if (name === "mod") return minus(da, times(db, builtin("floor", over(a, b))));
  if (name === "min" || name === "max") {
    const atTie = choice([{ left: a, relation: "==", right: b }], builtin(name, da, db), db);
    return choice([{ left: a, relation: name === "min" ? "<" : ">", right: b }], da, atTie);
  }
  if (!Object.hasOwn(SLOPES, name)) throw new Unwritable(`it needs the derivative of \`${name}\``);
  return times(SLOPES[name](...given), slopes[slopes.length - 1]);
}

function foldRule(term: TermOf<"fold">, slope: Term): Term {
  const { operator, counter, low, high, body } = term;
  if (operator === "+" || isZero(slope)) return fold("+", term, slope);
  if (operator !== "*") throw new Unwritable(`it needs the derivative of a \`${operator}\` over a family`);
  const moving = counterNamed("j");
  const factor = choice([{ left: counter, relation: "==", right: moving }], slope, body);
  return fold("+", { counter: moving, low, high }, fold("*", term, factor));
}

/** A function of a complex argument need not be analytic, so each part of the argument has a derivative of its own. */
function callRule({ routine, given }: TermOf<"call">, k: number, slope: Term): Term {
  if (isZero(slope)) return ZERO;
  const along = (isImaginary: boolean) => {
    const partial = partialOf(routine, k, isImaginary);
    const [{ value }] = partial.entries;
    return value.kind === "number" ? value : make({ kind: "call", routine: partial, given }, value.isComplex);
  };
  const sideways = slope.isComplex ? times(along(true), builtin("im", slope)) : ZERO;
  return plus(times(along(false), real(slope)), sideways);
}

function partialOf(routine: Routine, k: number, isImaginary: boolean): Routine {
  const known = partials.get(routine) ?? new Map<string, Routine>();
  partials.set(routine, known);
  const by = routine.parameters[k] as Local;
  const words = isImaginary ? `im(${by.name})` : by.name;
  const partial = known.get(words) ?? {
    ...routine,
    name: `${routine.name}_d${isImaginary ? "i" : ""}${by.name}`,
    remark: `The derivative of ${routine.name} by ${words}.`,
    entries: [{ offsets: [], value: derivative(routine.entries[0].value, by, number(1, isImaginary)) }],
  };
  known.set(words, partial);
  return partial;
}
