import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { differentiate } from "../../server/src/calculus";
import { Models } from "../../server/src/calculus/enclosure/models";
import { call } from "../../server/src/calculus/enclosure/rectangles";
import { BUILTINS, PUBLIC_NAMES } from "../../server/src/expression/builtins";
import { MATH_FUNCTIONS } from "../../server/src/expression/functions";
import { rangeOver } from "../../server/src/proof/arithmetic";
import { exactly, interval, middleOf } from "../../server/src/proof/arithmetic/interval";
import { radiusOf } from "../../server/src/proof/arithmetic/taylor";
import { BUILTIN_NAMES } from "../proof/random";
// Rows of an argument, the nearest double to the value, the remainder, and three derivatives: see references.py.
import references from "./references.json";
import { expectNear, written } from "./support";

describe.each(Object.entries(references))("%s", (text, rows) => {
  const { graph, node, index, axes, valueAt } = written(text);
  const top = graph.nodes[node];
  const builtin = top.kind === "call" && top.argument === index ? BUILTINS[top.name] : undefined;
  const derivatives = [0, 1, 2, 3].map((order) => differentiate(graph, node, index, order));
  /** A derivative that passes through 0 is held to the size of its neighbours. */
  const scaleOf = ([t, value, , ...slopes]: number[], order: number) =>
    Math.max(
      ...[value, ...slopes]
        .slice(0, order + 2)
        .map((d, k) => Math.abs(d) * (k > order ? Math.min(Math.abs(t), 1) : 1)),
    );

  test("has the values and derivatives of mpmath", () => {
    for (const row of rows) {
      const [t, value, , ...slopes] = row;
      [value, ...slopes].forEach((truth, k) =>
        expectNear(valueAt(t, derivatives[k]), truth, k ? 2e-12 : 2e-13, scaleOf(row, k)),
      );
      if (!builtin) continue;
      const slope = builtin.slope(t, builtin.value(t));
      expectNear(slope, slopes[0], 2e-12, scaleOf(row, 1));
      expectNear(builtin.curvature(t, builtin.value(t), slope), slopes[1], 2e-12, scaleOf(row, 2));
    }
  });

  test("is enclosed at a point, and closely, as are its derivatives", () => {
    for (const row of rows) {
      const [t, value, remainder, ...slopes] = row;
      [value, ...slopes].forEach((truth, k) => {
        const { low, high } = rangeOver(graph, derivatives[k], [{ ...axes[0], ...exactly(t) }]);
        // A formula of several steps has constants that are rounded already.
        const slack = builtin && k === 0 ? 0 : 4 * Number.EPSILON * scaleOf(row, k);
        expect(low - truth, `order ${k} at ${t}`).toBeLessThanOrEqual((k ? 0 : remainder) + slack);
        expect(high - truth, `order ${k} at ${t}`).toBeGreaterThanOrEqual((k ? 0 : remainder) - slack);
        // An orthogonal polynomial is enclosed relative to its largest value, which it has at 1.
        const peak = /^(chebyshev|legendre)/.test(text) ? valueAt(1, derivatives[k]) : 1;
        expect(high - low, `order ${k} at ${t}`).toBeLessThanOrEqual(1e-10 * scaleOf(row, k) + 1e-12 * peak);
      });
    }
  });

  test("is enclosed by its range and its Taylor model on boxes, as are its derivatives", () => {
    const models = new Models(graph, derivatives, [index], { x: [1], at: new Map(), errorOf: () => NaN });
    for (const row of rows) {
      const [t, value, , ...slopes] = row;
      for (const width of [1e-7, 1e-3, 0.05, 0.6, 7]) {
        for (const share of [0, 0.3, 1]) {
          const side = interval(t - share * width, t + (1 - share) * width);
          const u = (t - middleOf(side)) / radiusOf(side);
          models.over([side]);
          [value, ...slopes].forEach((truth, k) => {
            const { low, high } = models.rangeOf(derivatives[k]);
            const { coefficients, error, norm } = models.modelOf(derivatives[k]);
            const slack = 4 * Number.EPSILON * scaleOf(row, k);
            const miss = Math.abs(coefficients.reduceRight((sum, c) => sum * u + c) - truth);
            if (
              low > truth + slack ||
              high < truth - slack ||
              miss > error + slack + 8 * Number.EPSILON * norm
            )
              expect.fail(
                `order ${k} at ${t} on ${JSON.stringify(side)}: ${truth}, ${low}, ${high}, ${miss}, ${error}`,
              );
          });
        }
      }
    }
  });
});

test.each([
  ...PUBLIC_NAMES,
  "besselj 2",
  "besseli 2",
  "polygamma 2",
  "gegenbauer 5 1",
  "bspline 3 4 2",
  "sinc 2",
])("%s passes on what is undefined, and ends at any argument", (name) => {
  const { value, slope, curvature } = BUILTINS[name];
  const [undefinedValue] = [NaN, Infinity, -Infinity, 1e308, -1e308].map((a) => {
    curvature(a, value(a), slope(a, value(a)));
    return value(a);
  });
  expect(undefinedValue).toBeNaN();
});

test("every function has references, and a row in the manual", () => {
  const manual = readFileSync("docs/functions.md", "utf8");
  const tested = [...BUILTIN_NAMES, ...Object.keys(references).map((text) => text.split("(")[0])];
  const names = [...MATH_FUNCTIONS.keys()];
  expect(names.filter((name) => !tested.includes(name))).toEqual([]);
  expect(names.filter((name) => !manual.includes(`\`${name}(`))).toEqual([]);
});

// From mpmath, at 0.7 + 1.3i.
test.each([
  ["exp", 0.5386764903879437, 1.9403679046892117],
  ["atan", 1.13556447511185, 0.5747827145314895],
  ["tan", 0.14201665536948033, 0.9648016035093661],
  ["erfc", -1.1544480298697444, -0.5794561403685065],
  ["log10", 0.16922824680230242, 0.4676721660154082],
  ["expm1", -0.4613235096120562, 1.9403679046892117],
  ["log", 0.38966243840049886, 1.0768549578753155],
  ["log1p", 0.7608494990630468, 0.6528466311007743],
  ["sqrt", 1.0431879758757143, 0.6230900039413809],
  ["sin", 1.2696978072048746, 1.298994538184445],
  ["cos", 1.5074383508731426, -1.0941280057977618],
  ["sinh", 0.20292025165577843, 1.209428369457654],
  ["cosh", 0.33575623873216537, 0.7309395352315577],
  ["tanh", 1.47162844587362, 0.3983751953569775],
  ["sinc", 1.1823309012308214, -0.3400509048794612],
  ["besselj 0", 1.266213309539263, -0.5239317334547605],
  ["gegenbauer 9 0", -8694.720489727997, -12952.697268992004],
  ["gegenbauer 9 1", -3278.177495114374, -4518.517968648127],
])("the rectangle of %s holds its complex value", (name, re, im) => {
  const box = call(name, { re: interval(0.69, 0.701), im: interval(1.299, 1.31) })!;
  for (const [side, part] of [
    [box.re, re],
    [box.im, im],
  ]) {
    expect(side.low).toBeLessThanOrEqual(part);
    expect(side.high).toBeGreaterThanOrEqual(part);
  }
});

test("the rectangle of atan keeps clear of its cuts", () => {
  const at = (re, im) => call("atan", { re: exactly(re), im: exactly(im) });
  expectNear(at(0, 0.6)!.im.low, 0.6931471805599453);
  expectNear(at(-2, -3)!.re.high, -1.4099210495965755);
  expectNear(at(-2, -3)!.im.high, -0.22907268296853878);
  expect(at(0, 1.5)).toBeUndefined();
});
