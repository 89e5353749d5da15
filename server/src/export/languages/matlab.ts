// A script, which MATLAB and Octave both run under any file name. Its functions are seen from outside as handles.
import type { Dialect, WrittenRoutine } from "./dialect";
import { MATLAB_HELPERS } from "./matlab-helpers";
import { asciiName, enclosed, entryTexts, filled, indented, spelling, words } from "./text";

const BUILTINS = {
  ...{ re: "real", im: "imag", arg: "angle", lgamma: "gammaln", cbrt: "nthroot($0, 3)", index: "round" },
  ...{ legendre: "legendre_p", pi: "pi" },
};

const RESERVED = `break case catch classdef continue do else elseif end end_try_catch end_unwind_protect endfor endfunction
  endif endparfor endswitch endwhile for function global if otherwise parfor persistent return spmd switch try until
  unwind_protect while Inf NaN arrayfun nargin nargout permute reshape varargin varargout zeros`;

/** MATLAB's limit is 63, and a name may yet get a suffix. */
const LONGEST_NAME = 56;

export const MATLAB: Dialect = {
  commentMark: "%",
  reserved: new Set(words(RESERVED)),
  identifier: (name) => asciiName(name).slice(0, LONGEST_NAME),
  passesConstants: true,
  firstSubscript: 1,
  and: "&&",
  powerSign: "^",
  builtin: (name) => spelling(BUILTINS, name),
  helpers: MATLAB_HELPERS,
  infinity: "Inf",
  undefined: "NaN",
  imaginary: (factor) => `${factor.replace(/\.0$/, "")}i`,
  entry: (name, subscripts) => `${name}(${subscripts.join(", ")})`,
  list: (items) => `[${items.join(", ")}]`,
  declare: (name, _, value) => (value === undefined ? [] : [`${name} = ${value};`]),
  assign: (target, value, operator) => `${target} = ${operator ? `${target} ${operator} ` : ""}${value};`,
  loop: ({ counter, first, last, isDownward }, body) => [
    `for ${counter} = ${first}:${isDownward ? "-1:" : ""}${last}`,
    ...indented(body),
    "end",
  ],
  branch: (test, yes, no) => [
    `if ${test}`,
    ...indented(yes),
    ...(no ? ["else", ...indented(no)] : []),
    "end",
  ],
  allocate: ({ name, counts }) => [
    `${name} = zeros(${(counts.length > 1 ? counts : ["1", ...counts]).join(", ")});`,
  ],
  finish: ({ name }, value) => (value === name ? [] : [`${name} = ${value};`]),
  constant(name, store) {
    const counts = store.ranges.map(({ count }) => count);
    const entries = entryTexts(store, MATLAB);
    if (counts.length === 0) return [`${name} = ${entries[0]};`];
    if (counts.length <= 2) return enclosed(`${name} = `, matrix(entries, counts[counts.length - 1]), ";");
    // MATLAB's first subscript runs fastest.
    const order = counts.map((_, k) => counts.length - k);
    const after = `, [${counts.toReversed().join(", ")}]), [${order.join(", ")}]);`;
    return enclosed(`${name} = permute(reshape(`, matrix(entries, entries.length), after);
  },
  file: ({ heading, constants, helpers, routines }) => [
    heading,
    constants,
    routines.flatMap(handle),
    ...routines.map(definition),
    ...helpers.map((helper) => [helper]),
  ],
};

function matrix(entries: readonly string[], columns: number): string[] {
  const rows = Array.from({ length: entries.length / columns }, (_, k) =>
    entries.slice(k * columns, (k + 1) * columns),
  );
  const lines = rows.flatMap((row) =>
    filled(row.map((entry, k) => (k < columns - 1 ? `${entry},` : entry))).map((line) =>
      line.replace(/,$/, ", ..."),
    ),
  );
  return lines.length > 1 ? ["[", ...indented(lines), "]"] : [`[${lines.join("")}]`];
}

/** A function of one number is applied to each entry of an array, as MATLAB's own are. */
function handle({ name, publicName, parameters, constants, result }: WrittenRoutine): string[] {
  if (!publicName) return [];
  const inputs = parameters.map((input) => input.name);
  const plain = `@(${inputs.join(", ")}) ${name}(${[...inputs, ...constants].join(", ")})`;
  const isPointwise = inputs.length === 1 && parameters[0].counts.length + result.counts.length === 0;
  return [`${publicName} = ${isPointwise ? `@(${inputs[0]}) arrayfun(${plain}, ${inputs[0]})` : plain};`];
}

function definition({ name, remark, parameters, constants, result, body }: WrittenRoutine): string[] {
  const inputs = [...parameters.map((input) => input.name), ...constants];
  return [...remark, `function ${result.name} = ${name}(${inputs.join(", ")})`, ...indented(body), "end"];
}
