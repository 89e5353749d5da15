import { describe, expect, test } from "vitest";
import { analyze } from "../../server/src/analysis";
import { compileTape } from "../../server/src/expression/tape";
import { evaluate, meaningOf, modelOf, valueAt } from "./helpers";

/** From Python's cmath, for z = 2 + 3i, w = -3 + 0.5i, x = 2 and y = 3. */
const COMPLEX_VALUES: [string, number, number][] = [
  ["z + w", -1.0, 3.5],
  ["x - z", 0.0, -3.0],
  ["z * w", -7.5, -8.0],
  ["z * conj(z)", 13.0, 0.0],
  ["z / w", -0.48648648648648646, -1.0810810810810811],
  ["y / z", 0.46153846153846156, -0.6923076923076924],
  ["z / (y*1i)", 1.0, -0.6666666666666666],
  ["z / exp(1i*y)", -1.5566249690212894, -3.252217505921071],
  ["z^5", 122.0, -597.0],
  ["z^-3", -0.020937642239417388, -0.004096495220755576],
  ["(1i*y)^7", -0.0, -2187.0],
  ["(-2*exp(1i*y))^-3", 0.11389128273558465, 0.05151481065521958],
  ["w^0.5", 0.1438423879618069, 1.738013415533538],
  ["w^x", 8.75, -3.0],
  ["z^w", -0.00876548130293405, -0.009670504506405025],
  ["(-2)^z", -0.00015720085835707942, 0.00028193347497073836],
  ["exp(w)", 0.04369226300728118, 0.02386919206778745],
  ["log(w)", 1.1123117757621668, 2.976443976175166],
  ["log(-x + 0i)", 0.6931471805599453, 3.141592653589793],
  ["log10(w)", 0.4830708663695162, 1.2926531945470485],
  ["sqrt(w)", 0.14384238796180673, 1.738013415533538],
  ["sqrt(-x + 0i)", 0.0, 1.4142135623730951],
  ["sqrt(conj(w))", 0.14384238796180673, -1.738013415533538],
  ["sin(z)", 9.15449914691143, -4.168906959966565],
  ["cos(z)", -4.189625690968807, -9.109227893755337],
  ["tan(w)", 0.11162105077158349, 0.46946999342588536],
  ["sinh(z)", -3.59056458998578, 0.5309210862485197],
  ["cosh(z)", -3.7245455049153224, 0.5118225699873846],
  ["tanh(w)", -0.997316365283202, 0.00416042659289383],
  ["abs(z / w)", 1.1854979567276385, 0.0],
  ["abs(z / w)^3", 1.666105236482087, 0.0],
  ["abs(-x*exp(1i*y))", 2.0, 0.0],
  ["arg(conj(w))", -2.976443976175166, 0.0],
  ["re(z) - im(w)", 1.5, 0.0],
];

const close = (value) => expect.closeTo(value, 10);

describe.each([
  ["variables", "let z = x + y*1i\nlet w = -y + 1i/x"],
  ["constants", "param z = 2 + 3i\nparam w = -3 + 0.5j"],
])("complex arithmetic on %s", (_, declarations) => {
  test.each(COMPLEX_VALUES)("%s", (expression, re, im) => {
    const parts = ["re", "im"].map((part) => evaluate(`${part}(${expression})`, declarations));
    expect(parts).toEqual([close(re), close(im)]);
  });
});

const ARRAYS = `param A = [[1, 2, 0], [0, -1, 4]]
param c[0..2] = [5, 6, 7]
let v = [x, y, 1]
let r(t) = [t^2, x*t]
let twice(M) = M*M
let bump(t) = if(t > 2, t*t, 0)
let middle(list) = list[1]`;

test.each([
  ["[k^2 for k in 0..4 where k >= 2]", [4, 9, 16]],
  ["[10*i + j for i in 1..2, j in 1..i]", [11, 21, 22]],
  ["v + c - 1", [6, 8, 7]],
  ["-v/2", [-1, -1.5, -0.5]],
  ["6/v", [3, 2, 6]],
  ["v .* c ./ [1, 2, 7]", [10, 9, 1]],
  ["v^2", [4, 9, 1]],
  ["A*v", [8, 1]],
  ["[1, 1]*A", [1, 1, 4]],
  ["transpose(A)*[x, y]", [2, 1, 12]],
  ["(A*transpose(A))[2, 1..2]", [-2, 17]],
  ["(v*transpose(c))[1..3, 2]", [12, 18, 6]],
  ["(A.^2)[2, 1..3]", [0, 1, 16]],
  ["twice([[1, x], [0, 1]])[1, 1..2]", [1, 4]],
  ["[transpose(v)*transpose(A)*A*v, dot(v, c)]", [65, 35]],
  ["c[1..2]", [6, 7]],
  ["[(2*c)[1], middle(c), length(c[1..0])]", [10, 6, 0]],
  ["[norm(v), norm(-v, 1), norm(-v, inf), norm(v, 3)]", [Math.sqrt(14), 6, 3, Math.cbrt(36)]],
  ["[norm([x*1i, 1 + y*1i]), norm([3 + 4i, x], 1), norm(-x)]", [Math.sqrt(14), 7, 2]],
  ["[sum(A), prod(v), max(v), min(A)]", [6, 6, 3, -1]],
  ["max(v, 2.5)", [2.5, 3, 2.5]],
  ["sum(r(k) for k in 1..3)", [14, 12]],
  ["if(x < y, r(1), r(2))", [1, 2]],
  ["bump(v)", [0, 9, 0]],
  ["hypot([3, 5], [4, 12])", [5, 13]],
  ["interp([0, 4], [0, 8], v)", [4, 6, 2]],
  ["im([dot([1i, 2], [1i*x, 1i]), interp([0, 4], [0, 8i], y), bspline([0, 2i], 1, 0.25)])", [2, 6, 0.5]],
  ["r'(y)", [6, 2]],
  ["integral(r(t) for t in [0, y])", [9, 9]],
])("%s is %j", (expression, entries) => {
  const at = (place) => evaluate(place, `${ARRAYS}\nlet result = ${expression}`);
  expect(at("length(result)")).toBe(entries.length);
  expect(entries.map((_, i) => at(`result[${i + 1}]`))).toEqual(entries.map(close));
});

const FUNCTIONS = `let p(t) = x*t^3 + y*t
let q(t) = p'(2*t)
let g(s, t) = diff(diff(s^2*p(t), s), t, 2)
let H(s) = 1/(s + x)
let F(t) = integral(t*p(s) for s in [0, t])`;

test.each([
  ["p'(2)", 27],
  ["p''(x)", 24],
  ["p'''(0) + p''''(y)", 12],
  ["p′(1) + p″(1) + p‴(1)", 33],
  ["q'(1)", 48],
  ["p'(p'(0))", 57],
  ["sum(p'([0, 1]))", 12],
  ["g(y, y)", 216],
  ["im(H'(2i))", 1 / 8],
  ["F'(1)", 7],
  ["integral(s*t for s in [0, 1], t in [0, s])", 1 / 8],
  ["integral(diff(p(t), t) for t in [1, 0])", -5],
  ["im(integral(exp(1i*t) for t in [0, pi]))", 2],
  ["√(x + 2)^3 + √9*x", 14],
  ["‖[‖[y, 4]‖, 12]‖²", 169],
])("%s is %d", (expression, value) => expect(evaluate(expression, FUNCTIONS)).toEqual(close(value)));

describe("a comparison", () => {
  const constraintsOf = (lines) =>
    modelOf(`var c[0..1], z complex\nvar h[0..2]\nminimize h[0]\nsubject to\n${lines}`).constraints.map(
      ({ member, sides }) => [member, ...sides.map(({ text }) => text)],
    );

  test("of arrays holds for each entry, but for those that cannot fail", () => {
    expect(constraintsOf("h <= [1, inf, 2 + 1]")).toEqual([
      [{ entry: 0 }, "h[0]", "1"],
      [{ entry: 2 }, "h[2]", "2 + 1"],
    ]);
  });

  test("of complex numbers is two equations", () => {
    expect(constraintsOf("z == entry*c[0] for entry in 2..2")).toEqual([
      [{ entry: 2, imaginary: 0 }, "re(z)", "re(entry*c[0])"],
      [{ entry: 2, imaginary: 1 }, "im(z)", "im(entry*c[0])"],
    ]);
  });

  test.each(["H(0) == 1", "H(pi) == 0", "H(-3*pi) <= 1", "H'(pi) == 0", "H''(pi) == 0"])(
    "%s has no part that is mere rounding",
    (line) =>
      expect(constraintsOf(`let H(w) = sum(h[k]*exp(-1i*k*w) for k in 0..2)\n${line}`)).toHaveLength(1),
  );
});

test("the square of a norm is quadratic, and so has no kink at 0", () => {
  const { graph, objective } = modelOf(
    "var z[1..2] complex\nminimize norm(z)^2 + abs(z[1])^2 + z[2]*conj(z[2])",
  );
  expect(graph.degree(objective.node)).toBe(2);
});

test("a complex variable takes two places, and may start anywhere", () => {
  const { start, variables } = modelOf(
    "var z[1..2] complex start [1 - 2i, 3]\nvar x start 5\nminimize x + norm(z)",
  );
  expect(start).toEqual([1, -2, 3, 0, 5]);
  expect(variables.map(({ first }) => first)).toEqual([0, 4]);
});

test("complex values can be set from outside", () => {
  const set = { a: { re: 3, im: 4 }, w: [1, { re: 0, im: 2 }] };
  expect(evaluate("abs(a) + im(sum(w))", "param a = 1\nparam w = [1i, 0]", { set })).toBe(7);
});

test("a plot draws each entry and each part", () => {
  const [{ curves }] = modelOf(
    "var x\nlet r(t) = [x, t]\nminimize x\nplot r(t), exp(1i*t) for t in [0, 1]",
  ).plots;
  expect(curves.map(({ text }) => text)).toEqual(["r(t)[1]", "r(t)[2]", "re(exp(1i*t))", "im(exp(1i*t))"]);
});

test("a long chain of functions of arrays is written out once", () => {
  const chain = Array.from({ length: 2000 }, (_, k) => `let f${k + 1}(v) = (f${k}(v + 0) + f${k}(1*v))/2`);
  expect(evaluate("re(f2000([x, 1i]))", ["let f0(v) = sum(v)", ...chain].join("\n"))).toBe(2);
});

test.each(["norm", "gamma", "re", "im", "integral", "diff", "dot", "mod", "complex", "Complex", "i"])(
  "a model that calls something %s keeps its meaning",
  (name) => {
    const models = (word) => [
      `var a,\n  ${word} start 1\nminimize a + ${word}\nsubject to\n  ${word} >= a\n  ${word}: a >= 0`,
      `param ${word} = 2\nvar a in [0, ${word}]\nminimize a * ${word}`,
      `var a\nlet ${word}(s, t) = s - t\nminimize ${word}(a, 1)^2`,
      `var a\nminimize max(a * ${word} for ${word} in [0, 1])\noptions method = 'reduction'`,
    ];
    const meanings = (word) => JSON.stringify(models(word).map((text) => meaningOf(text)));
    expect(meanings(name)).toBe(meanings("other").replaceAll('"other"', `"${name}"`));
    expect(models(name).flatMap((text) => analyze(text).diagnostics)).toEqual([]);
  },
);

test("a symbol means its built-in, even where the word is taken", () => {
  expect(evaluate("‖[norm, √sqrt]‖", "param norm = 3\nparam sqrt = 16")).toBe(5);
});

test.each(["exp(-1i*k*w)", "exp(1i*w)^k", "exp(2i*pi*w*k)"])(
  "a sum of %s is computed by rotations",
  (wave) => {
    const { graph, constraints } = modelOf(
      `var h[2..13]\nminimize h[2]\nsubject to abs(sum(h[k] * ${wave} for k in 2..13)) <= 1 for w in [0, 1]`,
    );
    const [{ sides, set }] = constraints;
    const { instructions } = compileTape(graph, [sides[0].node], set.axes);
    expect(instructions.map(({ harmonics }) => harmonics).filter(Boolean)).toEqual([12, 12]);
  },
);

describe("the integral of a square", () => {
  const integralOf = (integrand) =>
    modelOf(
      `var a[1..8]\nlet s(t) = sum(a[k] * sin(k*pi*t) for k in 1..8)\nminimize integral(${integrand} for t in [0, 1])`,
    );
  const a = [3, -1, 4, 1, -5, 9, 2, -6];
  const sum = (term) => a.reduce((total, value, i) => total + term(value, i + 1), 0);

  test.each([
    ["s(t)^2", sum((value) => value ** 2 / 2)],
    ["abs(s(t) + 1i*s'(t))^2 / 4", sum((value, k) => (value ** 2 * (1 + (k * Math.PI) ** 2)) / 8)],
    ["(s(t) - t)^2", 1 / 3 + sum((value, k) => value ** 2 / 2 + (2 * value * (-1) ** k) / (k * Math.PI))],
    ["((a[1] + a[2]) * cos(9*pi*t))^2", 2],
    ["s(t)^2 - (a[1]*t)^2", sum((value) => value ** 2 / 2) - 3],
  ])("%s has its closed form", (integrand, expected) => {
    const { graph, objective } = integralOf(integrand);
    expect(valueAt(graph, objective.node, a) / expected).toBeCloseTo(1, 13);
  });

  test("of orthogonal functions has one term for each", () => {
    const { graph, objective } = integralOf("s''(t)^2");
    expect(graph.reach([objective.node]).length).toBeLessThan(6 * a.length);
  });
});
