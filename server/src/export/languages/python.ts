import type { Dialect, LoopEnds, WrittenRoutine } from "./dialect";
import { PYTHON_HELPERS } from "./python-helpers";
import { asciiName, enclosed, entryTexts, indented, nestedLists, spelling, words } from "./text";

const REAL = {
  ...{ abs: "abs", min: "min", max: "max", index: "round", round: "round_half_away" },
  ...{ mod: "(@0 % @1)", pi: "math.pi" },
  ...Object.fromEntries(Object.keys(PYTHON_HELPERS).map((name) => [name, name])),
};
const COMPLEX = { re: "@0.real", im: "@0.imag", conj: "@0.conjugate()", abs: "abs", arg: "cmath.phase" };

const RESERVED = `False None True and as assert async await break class continue def del elif else except finally for from
  global if import in is lambda nonlocal not or pass raise return try while with yield
  math cmath abs min max range round sum`;

export const PYTHON: Dialect = {
  commentMark: "#",
  reserved: new Set(words(RESERVED)),
  identifier(name) {
    // Python itself reads a name in this form. Those between double underscores are its own.
    const plain = name.normalize("NFKC");
    return /^(?!__)[\p{XID_Start}_]\p{XID_Continue}*$/u.test(plain) ? plain : asciiName(name);
  },
  firstSubscript: 0,
  and: "and",
  powerSign: "**",
  builtin: (name, isComplex) =>
    isComplex ? spelling(COMPLEX, name, "cmath.") : spelling(REAL, name, "math."),
  helpers: PYTHON_HELPERS,
  infinity: "math.inf",
  undefined: "math.nan",
  imaginary: (factor) => `${factor.replace(/\.0$/, "")}j`,
  entry: (name, subscripts) => name + subscripts.map((subscript) => `[${subscript}]`).join(""),
  conditional: (test, yes, no) => `${yes} if ${test} else ${no}`,
  comprehension: (operator, member, loop, test) =>
    `${{ "+": "sum", "*": "math.prod", min: "min", max: "max" }[operator]}(${member} ${forIn(loop)}${test ? ` if ${test}` : ""})`,
  list: (items) => `[${items.join(", ")}]`,
  declare: (name, _, value) => (value === undefined ? [] : [`${name} = ${value}`]),
  assign: (target, value, operator) => `${target} ${operator ?? ""}= ${value}`,
  loop: (ends, body) => [`${forIn(ends)}:`, ...indented(body)],
  branch: (test, yes, no) => [`if ${test}:`, ...indented(yes), ...(no ? ["else:", ...indented(no)] : [])],
  allocate: ({ name, counts }) => [
    `${name} = ${counts.reduceRight((inner, count) => `[${inner} for _ in range(${count})]`, "0.0")}`,
  ],
  finish: (_, value) => [`return ${value}`],
  constant(name, store) {
    const counts = store.ranges.map(({ count }) => count);
    return enclosed(`${name} = `, nestedLists(entryTexts(store, PYTHON), counts, "[]"));
  },
  file({ heading, constants, helpers, routines }) {
    const functions = [...helpers.map((helper) => [helper]), ...routines.map(definition)];
    const code = [constants, ...functions].flat().join("\n").replace(/#.*/g, "");
    const imports = ["cmath", "math"].filter((module) => new RegExp(`\\b${module}\\.`).test(code));
    return [
      heading,
      imports.map((module) => `import ${module}`),
      constants,
      ...functions.map((lines) => ["", ...lines]),
    ];
  },
};

function forIn({ counter, first, beyond, isDownward }: LoopEnds): string {
  const range = isDownward ? `${first}, ${beyond}, -1` : first === "0" ? beyond : `${first}, ${beyond}`;
  return `for ${counter} in range(${range})`;
}

function definition({ name, remark, parameters, body }: WrittenRoutine): string[] {
  return [...remark, `def ${name}(${parameters.map((input) => input.name).join(", ")}):`, ...indented(body)];
}
