import { describe, expect, test } from "vitest";
import { exportCode } from "../../server/src/index";
import { flatten, isComplex } from "../../server/src/model/point";
import { folderWith } from "../cli/harness";
import { RUNNERS } from "./runners";

const PREAMBLE = `
param n = 4
param xs = [0, 0.25, 0.5, 1]
param picks = [3, 1, 2]
param A = [[1, 2, 3], [4, 5, 6.5]]
param T[i in 0..1, j in 1..2, k in 0..2] = i + 10*j + 100*k
param pole = 0.3 + 0.4i
var c[0..n], a[1..3], M[1..2, 0..1], gain
var z[1..2] complex
let total = sum(c[k]^2 for k in 0..n)
let doubled = 2 * a
minimize sum((c[k] - sin(k + 1))^2 for k in 0..n) + sum((a[i] - 1/(i + 2))^2 for i in 1..3) + (gain - 0.7)^2
  + sum((M[i, j] - i/3 + j)^2 for i in 1..2, j in 0..1) + sum(abs(z[i] - i*pole)^2 for i in 1..2)
`;

const Z = { re: 0.6, im: -0.8 };

/** A function, its arguments and, unless the model's own value at those is to be used, a formula for the value. */
const CASES = [
  ["p(t) = sum(c[k] * t^k for k in 0..n)", [0.7]],
  ["odd(t) = sum(a[k] * (t/2)^(2*k + 1) / k for k in 1..3)", [0.7]],
  ["slope(t) = sum(k/10 * c[k] * t^(k-1) for k in 1..n)", [0]],
  ["spelled(t) = a[1] - a[2]*t + t^2/3 - gain*t^5", [1.3]],
  ["two(u, v) = sum(M[i, j] * u^i * v^j for i in 1..2, j in 0..1)", [0.3, -1.5]],
  ["even(t) = sum(c[k] * t^(k - 1) for k in 0..n where mod(k, 2) == 1)", [0]],
  ["ratios(t) = sum(k/n + 1/k + k*k*k*k*k*k*k*k*k*k*k*k*k*k*k*k*k*t for k in 1..n) + if(t > 0, 1, 0)/2", [1]],
  ["signs(t) = -t^2 - -t + 2^-t - (t - 1) / (2 * t) / 3 + (-2)^n + 2^3^t - -(-t * 2)", [0.4]],
  ["member(k, t) = c[k] * t^k + a[k + 1] + c[2*k]", [2, 0.5]],
  ["nested(t) = sum(member(k, t) * p(k/4) for k in 0..2) + total", [0.5]],
  ["upto(m) = sum(sum(c[j] for j in 0..k) for k in 0..m) + prod(1 + a[i] for i in 1..m)", [2]],
  ["lazy(t) = sum(if(k == 0, 0, c[k - 1]) + if(0 < t <= k, sum(a) * k, p(t)) for k in 0..n)", [1.5]],
  ["extremes(t) = max(c[k]*t for k in 0..n where k > 1) + min(a) + max(t, 1, gain) + a[picks[1]]", [-2]],
  ["cube(t) = sum(T[i, 2, k] * cos(t*i + k) for i in 0..1, k in 0..2)", [0.2]],
  ["table(t) = interp(xs, [1, 4, 2, 8], t) + interp([1, 0.5, 0], a, t) + interp(xs, xs, 1)", [0.3]],
  ['reading(t) = interp(csv("d.csv", "x"), csv("d.csv", 2), t)', [1.5]],
  [
    "circular(t) = sin(t) + cos(pi*t) + tan(t) + asin(t) + acos(t)/2 + atan(t) + atan2(t, -1) + hypot(t, 2)",
    [0.3],
  ],
  ["hyperbolic(t) = sinh(t) + cosh(t) + tanh(t) + asinh(t) + acosh(1 + t) + atanh(t)", [0.3]],
  ["logs(t) = exp(t) + expm1(t) + ln(t) + log2(t) + log10(t) + log1p(t) + √t + cbrt(-t) + abs(-t)", [0.3]],
  [
    "special(t) = erf(t) + erfc(2*t) + gamma(t) + lgamma(t) + factorial(t) + binomial(5, 2) + binomial(4, t)",
    [0.3],
  ],
  ["stairs(t) = floor(t) + 3*ceil(t) + 9*round(t) + sign(t)/7 + mod(t, 2) + mod(7, t)", [-2.5]],
  ["bessel(t) = besselj(0, t) + besselj(-3, t) + besseli(2, t/9) + besseli(-1, -t/9)", [31.5]],
  ["bases(t) = sum(c[k] * (chebyshev(k, t) + 2*legendre(k, t) + 3*bernstein(n, k, t)) for k in 0..n)", [0.3]],
  ["spline(t) = bspline(c, 3, t) + bspline(a, 1, t) + bspline(c, 2, 1) + bspline(c[1..n], 0, t)", [0.6]],
  ["H(w) = sum(c[k] * exp(-1i*k*w) for k in 0..n) / (exp(1i*w) - pole)", [0.9]],
  ["parts(w) = abs(H(w)) + arg(H(w)) + re(z[1]) * im(conj(z[2])) + arg(-w) + abs(p(pole*w))", [0.9]],
  ["G(s) = sqrt(s) + log10(s) + sin(s) * tanh(s) + s^2 + s^z[1] + sum(z[k] * s^k for k in 1..2)", [Z]],
  ["r(t) = [p(t), gain * t^2]", [0.7]],
  ["speed(t) = norm(r(t) - [1, 2]) + norm(a, 1) + norm(c, inf) + norm(z) + norm(a, 3) + r(2*t)[2]", [0.7]],
  ["powers(t) = [t^k for k in 0..n] .* c / 2 + 1", [0.7]],
  ["pointwise(t) = sum(p(xs * t)) + dot(doubled, sin(a)) + length(A) + sum(c[1..3] - a)", [0.7]],
  ["product(t) = A * (a * t) + [1, 2] * M - transpose(M) * [t, 1]", [0.7]],
  ["outer(t) = a * transpose([t, 1]) * M + transpose(A)", [0.7]],
  ["rotation(t) = [[cos(t), -sin(t)], [sin(t), cos(t)]] * M", [0.7]],
  ["blend(t) = sum(bernstein(1, i - 1, t) * M[i, 0..1] for i in 1..2) + if(t > 1, [1, 2], z)", [0.7]],
  ["sieve(t) = [c[k] * t for k in 0..n where mod(k, 2) == 0]", [0.7]],
  ["form(v, s) = transpose(v) * M * v + s * v[2]", [[0.5, 2], 3]],
  [
    "trace(B) = B[1, 1] + B[2, 2] * form(r(0.1), B[1, 2])",
    [
      [
        [1, 2],
        [3, 4],
      ],
    ],
  ],
  ["unused(t) = gain", [1]],
  ["dp(t) = p'(t) + p''(t)", [0], "c[1] + 2*c[2]"],
  ["dr(t) = r'(t^2)", [0.7], "[sum(k * c[k] * 0.49^(k-1) for k in 1..n), 2 * gain * 0.49]"],
  ["mixed(u, v) = diff(diff(two(u, v), u), v)", [0.3, 2], "M[1, 1] + 0.6*M[2, 1]"],
  ["dmember(t) = diff(member(0, t) + prod(t - a[i] for i in 1..2), t)", [0], "-a[1] - a[2]"],
  ["ddspline(t) = diff(bspline([0, 0, 0, 1], 3, t) + chebyshev(3, t) + legendre(3, t), t, 2)", [0.5], "22.5"],
  ["area(x) = integral(p(t) for t in [0, x])", [2], "sum(c[k] * 2^(k+1) / (k+1) for k in 0..n)"],
  ["wedge(x) = integral(exp(1i*u) * v for v in [0, x], u in [0, v])", [1], "((1 - 1i) * exp(1i) - 1.5) / 1i"],
  ["darea(x) = area'(x)", [0.7], "p(0.7)"],
];

/** Their derivatives are held against central differences of the model's own values. */
const SMOOTH = [
  "odd",
  "table",
  "circular",
  "hyperbolic",
  "logs",
  "stairs",
  "bessel",
  "bases",
  "spline",
  "H",
  "parts",
];

const written = (value) =>
  Array.isArray(value)
    ? `[${value.map(written)}]`
    : isComplex(value)
      ? `(${value.re} + ${value.im}i)`
      : `${value}`;

const uses = [
  ...CASES.map(([definition, given, formula]) => {
    const name = definition.split("(")[0];
    return { definition, name, given, formula: formula ?? `${name}(${given.map(written)})`, digits: 11 };
  }),
  ...SMOOTH.map((name) => {
    const [, [at]] = CASES.find(([definition]) => definition.startsWith(`${name}(`));
    const t = at + 0.01;
    const formula = `(${name}(${t} + 1e-6) - ${name}(${t} - 1e-6)) / 2e-6`;
    return { definition: `d_${name}(t) = ${name}'(t)`, name: `d_${name}`, given: [t], formula, digits: 6 };
  }),
];

const MODEL = [
  PREAMBLE,
  ...uses.map(({ definition }) => `let ${definition}`),
  ...uses.map(({ name, formula }) => `show ${name}_value: ${formula}`),
].join("\n");

const countsOf = (value) => (Array.isArray(value) ? [value.length, ...countsOf(value[0])] : []);

describe.each(Object.entries(RUNNERS))("%s", (to, { isInstalled, run }) => {
  test.skipIf(!isInstalled)("computes each function as the model does", () => {
    const baseFolder = folderWith({ "d.csv": "x,y\n1,5\n2,7\n" });
    const { status, code, values, diagnostics } = exportCode(MODEL, { to, baseFolder, certify: false });
    expect(diagnostics.filter(({ code }) => code !== "unused-name")).toEqual([]);
    expect(status).toBe("optimal");
    const wanted = uses.map(({ name }) => values[`${name}_value`]);
    const shapes = wanted.map((value) => ({
      counts: countsOf(value),
      isComplex: flatten(value).some(isComplex),
    }));
    const found = run(
      code,
      uses.map((use, k) => ({ ...use, ...shapes[k] })),
    );
    uses.forEach(({ definition, digits }, k) => {
      const parts = flatten(wanted[k]).flatMap((entry) =>
        isComplex(entry) ? [entry.re, entry.im] : [entry, 0],
      );
      const size = Math.max(1, ...parts.map(Math.abs));
      expect
        .soft(
          found[k].map((part) => part / size),
          definition,
        )
        .toEqual(parts.map((part) => expect.closeTo(part / size, digits)));
    });
  });
});
