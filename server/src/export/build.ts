// Makes terms, and leaves out what a person would: factors of 1, terms of 0, and sums of two whole numbers.
import { MATH_FUNCTIONS } from "../expression/functions";
import { Graph } from "../expression/graph";
import { applyOperator } from "../expression/node";
import { isIndex, make } from "./terms";
import type { Counting, Folding, Local, Operator, Store, Term, Test } from "./terms";

/** The built-ins that take a complex number, and those of them that give a real one. */
const REAL_VALUED = ["re", "im", "abs", "arg"];
const COMPLEX_VALUED = ["conj", "exp", "log", "sqrt", "sin", "cos", "tan", "sinh", "cosh", "tanh"];

export const IDENTITIES: Record<Folding, number> = { "+": 0, "*": 1, min: Infinity, max: -Infinity };

export const number = (value: number, isImaginary = false): Term =>
  make({ kind: "number", value }, isImaginary);
export const [ZERO, ONE, TWO] = [0, 1, 2].map((value) => number(value));

export const counterNamed = (name: string): Local => make({ kind: "local", name, isInteger: true });
export const named = (name: string, value: Term): Term => make({ kind: "named", name, value });
export const entry = (store: Store, offsets: readonly Term[]): Term =>
  make({ kind: "entry", store, offsets }, store.isComplex);

export function literalOf(term: Term): number | undefined {
  return term.kind === "number" && !term.isComplex ? term.value : undefined;
}

export function negative(term: Term): Term {
  if (term.kind === "number") return number(0 - term.value, term.isComplex);
  return term.kind === "negation" ? term.value : make({ kind: "negation", value: term });
}

export const plus = (a: Term, b: Term): Term => binary("+", a, b);
export const minus = (a: Term, b: Term): Term => binary("-", a, b);
export const times = (a: Term, b: Term): Term => binary("*", a, b);
export const over = (a: Term, b: Term): Term => binary("/", a, b);
export const power = (a: Term, b: Term): Term => binary("^", a, b);
export const shifted = (a: Term, shift: number): Term => plus(a, number(shift));

export function binary(operator: Operator, left: Term, right: Term): Term {
  const [a, b] = [literalOf(left), literalOf(right)];
  const folded = a === undefined || b === undefined ? undefined : number(applyOperator(operator, a, b) + 0);
  if (folded && [folded, left, right].every(isIndex)) return folded;
  const simpler = operator === "+" || operator === "-" ? simplerSum(operator, left, right) : undefined;
  if (simpler) return simpler;
  if (operator === "*" && (a === 1 || a === -1)) return a === 1 ? right : negative(right);
  if ((operator === "*" && b === 0) || ("*/".includes(operator) && a === 0)) return ZERO;
  if ("*/^".includes(operator) && b === 1) return left;
  if (operator === "^" && b === 0) return ONE;
  return make({ kind: "binary", operator, left, right });
}

function simplerSum(operator: "+" | "-", left: Term, right: Term): Term | undefined {
  const b = literalOf(right);
  if (b === 0) return left;
  if (literalOf(left) === 0) return operator === "+" ? right : negative(right);
  if (right.kind === "negation" || (b ?? 0) < 0)
    return binary(operator === "+" ? "-" : "+", left, negative(right));
  if (b === undefined || left.kind !== "binary" || !"+-".includes(left.operator)) return undefined;
  if (!isIndex(left) || !isIndex(right)) return undefined;
  const shift = operator === "+" ? b : -b;
  const [first, second] = [literalOf(left.left), literalOf(left.right)];
  if (second !== undefined) return shifted(left.left, shift + (left.operator === "+" ? second : -second));
  return first === undefined ? undefined : binary(left.operator, number(first + shift), left.right);
}

export function builtin(name: string, ...given: Term[]): Term {
  const [z] = given;
  if (z?.isComplex && REAL_VALUED.includes(name)) return make({ kind: "builtin", name, given }, false);
  if (z?.isComplex && COMPLEX_VALUED.includes(name)) return make({ kind: "builtin", name, given });
  if (z?.isComplex && (name === "log2" || name === "log10"))
    return over(builtin("log", z), builtin("log", number(Number(name.slice(3)))));
  if (name === "re" || name === "conj") return z;
  if (name === "im") return ZERO;
  if (name === "arg") return builtin("atan2", ZERO, z);
  return make({ kind: "builtin", name, given: given.map(real) });
}

/** Where the model needs a real number, it takes a complex one only if that is plainly real. */
export const real = (term: Term): Term => builtin("re", term);

export function choice(tests: readonly Test[], yes: Term, no: Term): Term {
  if (tests.length === 0 || (literalOf(yes) === 0 && literalOf(no) === 0)) return yes;
  return make({ kind: "choice", tests, yes, no }, yes.isComplex || no.isComplex);
}

export function combined(operator: Folding, a: Term, b: Term): Term {
  return operator === "+" || operator === "*" ? binary(operator, a, b) : builtin(operator, a, b);
}

export function fold(operator: Folding, { counter, low, high }: Counting, body: Term): Term {
  if (operator === "+" && literalOf(body) === 0) return ZERO;
  return make({ kind: "fold", operator, counter, low, high, body });
}

export function polynomial({ counter, low, high }: Counting, body: Term, base: Term): Term {
  return literalOf(body) === 0 ? ZERO : make({ kind: "polynomial", counter, low, high, body, base });
}

/** For a subscript or a count. It declares as integers the names that must be, and rounds what else there is. */
export function asIndex(term: Term): Term {
  const unknown: Local[] = [];
  let isAdditive = true;
  const visit = (part: Term, isScaled: boolean): void => {
    if (part.kind === "binary")
      for (const side of [part.left, part.right]) visit(side, isScaled || !"+-".includes(part.operator));
    else if (part.kind === "entry" && part.store.role === "param")
      part.store.isInteger ||= !part.isComplex && part.store.values.every((value) => isIndex(number(value)));
    if (part.kind === "local" && !part.isInteger && !isScaled) unknown.push(part);
    else if (part.kind !== "binary") isAdditive &&= isIndex(part);
    else isAdditive &&= "+-*".includes(part.operator);
  };
  visit(term, false);
  if (isAdditive && unknown.length === 1 && !term.isComplex) unknown[0].isInteger = true;
  return isIndex(term) ? term : builtin("index", term);
}

/** The value of a real term that rests on params alone. */
export function knownValueOf(term: Term): number | undefined {
  if (term.isComplex) return undefined;
  const known = (parts: readonly Term[], compute: (values: number[]) => number | undefined) => {
    const values = parts.map(knownValueOf);
    return values.every((value) => value !== undefined) ? compute(values) : undefined;
  };
  switch (term.kind) {
    case "number":
      return term.value;
    case "named":
      return knownValueOf(term.value);
    case "negation":
      return known([term.value], ([value]) => -value);
    case "binary":
      return known([term.left, term.right], ([a, b]) => applyOperator(term.operator, a, b));
    case "builtin":
      return known(term.given, (given) => builtinValue(term.name, given));
    case "entry": {
      const { role, ranges, values } = term.store;
      const placeOf = (offsets: number[]) =>
        offsets.reduce((at, offset, i) => at * ranges[i].count + offset, 0);
      return role === "param" ? known(term.offsets, (offsets) => values[placeOf(offsets)]) : undefined;
    }
    default:
      return undefined;
  }
}

function builtinValue(name: string, given: number[]): number | undefined {
  if (name === "min" || name === "max") return Math[name](...given);
  const graph = new Graph();
  const known = MATH_FUNCTIONS.get(name === "index" ? "round" : name);
  // Those with a degree or an order refuse a bad one by throwing.
  if (!known || (given.length > 1 && name !== "mod")) return undefined;
  return graph.valueOf(
    known.build(
      graph,
      given.map((value) => graph.constant(value)),
    ),
  );
}
