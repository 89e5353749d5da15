import { C_HELPERS } from "./c-helpers";
import type { Dialect, NumberType, Parameter, WrittenRoutine } from "./dialect";
import { asciiName, enclosed, entryTexts, indented, nestedLists, spelling, words } from "./text";

const TYPES: Record<NumberType, string> = { integer: "int", real: "double", complex: "double complex" };

const REAL = {
  ...{ abs: "fabs", min: "fmin", max: "fmax", gamma: "tgamma" },
  ...{ pi: "pi", index: "(int)lround($0)" },
};
const COMPLEX = { re: "creal", im: "cimag", conj: "conj" };

const KEYWORDS = `alignas alignof asm auto bool break case char complex const constexpr continue default do double else
  enum extern false float for goto if imaginary inline int long main nullptr register restrict return short signed sizeof
  static static_assert struct switch thread_local true typedef typeof union unsigned void volatile while linux unix`;

/** Each also has a form for floats and one for long doubles. */
const MATHEMATICS = `acos acosh asin asinh atan atan2 atanh cbrt ceil copysign cos cosh drem erf erfc exp exp10 exp2 expm1
  fabs fdim finite floor fma fmax fmin fmod frexp gamma hypot ilogb isinf isnan j0 j1 jn ldexp lgamma llrint llround log
  log10 log1p log2 logb lrint lround modf nan nearbyint nextafter nexttoward pow pow10 remainder remquo rint round scalb
  scalbln scalbn signbit significand sin sincos sinh sqrt tan tanh tgamma trunc y0 y1 yn
  cabs cacos cacosh carg casin casinh catan catanh ccos ccosh cexp cimag clog conj cpow cproj creal csin csinh csqrt ctan ctanh`;

/** Of the other headers, the names that a model is likely to have. Most programs include them, or link with them. */
const LIBRARY = `I NAN INFINITY HUGE HUGE_VAL NULL EOF FILE M_E M_PI signgam isfinite isnormal fpclassify errno abs labs div
  ldiv rand random exit free system abort remove rename printf puts index time clock signal raise read write open close
  link pipe pause sleep alarm select error stdin stdout stderr size_t float_t double_t`;

export const C: Dialect = {
  commentMark: "//",
  reserved: new Set([
    ...words(`${KEYWORDS} ${LIBRARY}`),
    ...words(MATHEMATICS).flatMap((name) => [name, `${name}f`, `${name}l`]),
  ]),
  identifier: asciiName,
  hasIntegerDivision: true,
  firstSubscript: 0,
  and: "&&",
  builtin: (name, isComplex) => (isComplex ? spelling(COMPLEX, name, "c") : spelling(REAL, name)),
  helpers: C_HELPERS,
  infinity: "INFINITY",
  undefined: "NAN",
  imaginary: (factor) => `${factor}*I`,
  entry: (name, subscripts) => name + bracketed(subscripts),
  conditional: (test, yes, no) => `${test} ? ${yes} : ${no}`,
  declare: (name, type, value) => [`${TYPES[type]} ${name}${value === undefined ? "" : ` = ${value}`};`],
  assign: (target, value, operator) => `${target} ${operator ?? ""}= ${value};`,
  loop({ counter, first, last, isDownward }, body) {
    const onward = isDownward ? `>= ${last}; ${counter}--` : `<= ${last}; ${counter}++`;
    const head = `for (int ${counter} = ${first}; ${counter} ${onward})`;
    return body.length === 1 ? [head, ...indented(body)] : [`${head} {`, ...indented(body), "}"];
  },
  branch: (test, yes, no) => [
    `if (${test}) {`,
    ...indented(yes),
    ...(no ? ["} else {", ...indented(no)] : []),
    "}",
  ],
  allocate: () => [],
  finish: ({ counts }, value) => (counts.length > 0 ? [] : [`return ${value};`]),
  constant(name, store) {
    const { role, ranges, values, isComplex, isInteger } = store;
    const isLong = isInteger && values.some((value) => Math.abs(value) >= 2 ** 31);
    const type = isLong ? "long long" : TYPES[isComplex ? "complex" : isInteger ? "integer" : "real"];
    // C has no empty arrays.
    const counts = ranges.map(({ count }) => Math.max(count, 1));
    const lines = nestedLists(
      values.length > 0 ? entryTexts(store, C) : ["0"],
      values.length > 0 ? counts : [1],
      "{}",
    );
    return enclosed(
      `${role === "variable" ? "" : "static "}const ${type} ${name}${bracketed(counts)} = `,
      lines,
      ";",
    );
  },
  file: ({ heading, constants, helpers, routines, hasComplex }) => [
    heading,
    [...(hasComplex ? ["#include <complex.h>"] : []), "#include <math.h>"],
    constants,
    ...helpers.map((helper) => [helper]),
    ...routines.map(definition),
  ],
};

function bracketed(items: readonly (string | number)[]): string {
  return items.map((item) => `[${item}]`).join("");
}

/** An array is returned through a last argument. */
function definition({
  name,
  publicName,
  remark,
  parameters,
  unused,
  result,
  body,
}: WrittenRoutine): string[] {
  const declared = ({ name, type, counts }: Parameter) =>
    `${TYPES[type]} ${name}${bracketed(counts.map((count, k) => (k > 0 || /^[1-9]\d*$/.test(count) ? count : "")))}`;
  // Before C23, a matrix cannot be passed as a constant one.
  const inputs = parameters.map((input) => (input.counts.length === 1 ? "const " : "") + declared(input));
  const isArray = result.counts.length > 0;
  const list = [...inputs, ...(isArray ? [declared(result)] : [])].join(", ") || "void";
  return [
    ...remark,
    `${publicName ? "" : "static "}${isArray ? "void" : TYPES[result.type]} ${name}(${list})`,
    "{",
    ...indented([...unused.map((input) => `(void)${input};`), ...body]),
    "}",
  ];
}
