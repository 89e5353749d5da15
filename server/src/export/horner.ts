// Finds the polynomials among sums, so that they are computed by Horner's rule.
import { choice, fold, literalOf, named, negative, number, ONE, over, plus } from "./build";
import { polynomial, power, times, ZERO } from "./build";
import { contains, type Counting, type Local, type Term, type Test } from "./terms";

/** Python's parser takes no deeper nest of brackets than some multiples of this. */
const HIGHEST_WRITTEN_DEGREE = 30;

/** coefficient * base^exponent. */
interface Monomial {
  readonly coefficient: Term;
  readonly base: Term;
  readonly exponent: Term;
}

/** `sum(body for counter in low..high where tests)`. */
export function sumOver(counting: Counting, body: Term, tests: readonly Test[]): Term {
  const { counter, low } = counting;
  const isPower = (base: Term, exponent: Term) =>
    !contains(base, counter) && !!lineOf(exponent, counter)?.slope;
  const found = monomialOf(body, isPower);
  const line = found && lineOf(found.exponent, counter);
  // With a `where`, the lowest power may be one that is never taken, and is undefined.
  if (!line || tests.length > 0) return fold("+", counting, choice(tests, body, ZERO));
  const base = found.base.size > 1 ? named("u", found.base) : found.base;
  const step = line.slope === 1 ? base : named("step", power(base, number(line.slope)));
  const lowest = plus(times(number(line.slope), low), line.intercept);
  return times(polynomial(counting, found.coefficient, step), power(base, lowest));
}

/** A sum such as `a + b*t + c*t^2` as `a + t*(b + t*c)`, where it has three powers of one argument. */
export function writtenOutSum(terms: readonly Term[]): Term | undefined {
  const isPower = (base: Term, exponent: Term) => base.kind === "local" && (literalOf(exponent) ?? 0) >= 2;
  const base = terms.map((term) => monomialOf(term, isPower)).find(Boolean)?.base;
  if (!base) return undefined;
  const coefficients: (Term | undefined)[] = [];
  for (const term of terms) {
    const { coefficient = term, exponent = ZERO } = monomialOf(term, (other) => other === base) ?? {};
    const degree = literalOf(exponent) ?? NaN;
    if (contains(coefficient, base) || !Number.isInteger(degree)) return undefined;
    if (degree < 0 || degree > HIGHEST_WRITTEN_DEGREE) return undefined;
    coefficients[degree] = plus(coefficients[degree] ?? ZERO, coefficient);
  }
  const degrees = Object.keys(coefficients).map(Number);
  if (degrees.length < 3) return undefined;
  const nest = (higher: Term, degree: number, k: number) =>
    times(power(base, number(degree - (degrees[k - 1] ?? 0))), plus(coefficients[degree] ?? ZERO, higher));
  return degrees.reduceRight(nest, ZERO);
}

/** Takes from a product the first factor that is a power of the kind wanted. */
function monomialOf(term: Term, isWanted: (base: Term, exponent: Term) => boolean): Monomial | undefined {
  const within = (factor: Term, rest: (coefficient: Term) => Term) => {
    const found = monomialOf(factor, isWanted);
    return found && { ...found, coefficient: rest(found.coefficient) };
  };
  if (term.kind === "negation") return within(term.value, negative);
  if (term.kind === "binary") {
    const { operator, left, right } = term;
    if (operator === "/") return within(left, (rest) => over(rest, right));
    if (operator === "*")
      return within(right, (rest) => times(left, rest)) ?? within(left, (rest) => times(rest, right));
    // The sign in (-1)^k is better left in the coefficient, for another factor may be the power that matters.
    if (operator === "^" && left.kind !== "number" && isWanted(left, right))
      return { coefficient: ONE, base: left, exponent: right };
  }
  return isWanted(term, ONE) ? { coefficient: ONE, base: term, exponent: ONE } : undefined;
}

/** As slope * counter + intercept, where the slope is a whole number and is not negative. */
function lineOf(term: Term, counter: Local): { slope: number; intercept: Term } | undefined {
  if (!contains(term, counter)) return { slope: 0, intercept: term };
  if (term === counter) return { slope: 1, intercept: ZERO };
  if (term.kind !== "binary") return undefined;
  const [a, b] = [lineOf(term.left, counter), lineOf(term.right, counter)];
  if (!a || !b) return undefined;
  if (term.operator === "+") return { slope: a.slope + b.slope, intercept: plus(a.intercept, b.intercept) };
  if (term.operator === "-" && b.slope === 0)
    return { ...a, intercept: plus(a.intercept, negative(b.intercept)) };
  const [factor = NaN, line] = a.slope === 0 ? [literalOf(term.left), b] : [literalOf(term.right), a];
  if (term.operator !== "*" || !Number.isInteger(factor) || factor < 0) return undefined;
  return { slope: factor * line.slope, intercept: times(number(factor), line.intercept) };
}
