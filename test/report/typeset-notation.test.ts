import katex from "katex";
import { expect, test } from "vitest";
import { parse } from "../../grammar";
import { FUNCTIONS } from "../../server/src/analysis";
import { typeset } from "../../server/src/report/typeset/statements";

/** The last formula, rendered to see that it can be, and without what only affects spacing. */
function texOf(text, set = undefined) {
  const { tex } = typeset({ tree: parse(text), set }).at(-1);
  katex.renderToString(tex, { strict: "ignore" });
  return tex.replace(/(?<!\\)\\(mathopen\{\}|mathclose\{\}|allowbreak|left|right|,| )|\s/g, "");
}

test.each([
  ["exp(-1i*k*w)^2", String.raw`{(\mathrm{e}^{-\mathrm{i}kw})}^{2}`],
  ["2.5j^2 + re(conj(z))", String.raw`{(2.5\mathrm{j})}^{2}+\operatorname{Re}(\overline{z})`],
  ["p''(t) + p''''(t)", String.raw`{p}''(t)+{p}^{(4)}(t)`],
  ["diff(s*t, t, 2)", String.raw`\frac{\partial^{2}(st)}{\partial{t}^{2}}`],
  [
    "integral(s + t for s in [0, 1], t in [0, s])",
    String.raw`\int_{0}^{1}\int_{0}^{s}(s+t)\mathrm{d}t\mathrm{d}s`,
  ],
  ["norm(A*x - b) + ‖x‖∞", String.raw`\lVertAx-b\rVert+\lVertx\rVert_{\infty}`],
  ["dot(u - v, x[2..n])", String.raw`{(u-v)}^{\mathsf{T}}{x}_{2{:}n}`],
  ["transpose(A*B)", String.raw`{(AB)}^{\mathsf{T}}`],
  ["[k for k in 1..n] .* v", String.raw`(k)_{k=1,\dots,n}\odotv`],
  ["chebyshev(k, t)*bernstein(n, k, t)", String.raw`T_{k}(t)B_{k,n}(t)`],
  ["legendre(k, t)", String.raw`\operatorname{legendre}(k,t)`],
  ["factorial(n - 1)/gamma(x)", String.raw`\frac{(n-1)!}{\Gamma(x)}`],
  ["binomial(n, k) + floor(x)", String.raw`\binom{n}{k}+\lfloorx\rfloor`],
])("%s is set as a book would", (expression, tex) => {
  expect(texOf(`let p(t) = t\nparam P = 1\nminimize ${expression}`)).toBe(tex);
});

test("complex variables and settings", () => {
  expect(texOf("var z complex")).toBe(String.raw`z\in\mathbb{C}`);
  expect(texOf("param a = 1", { a: { re: 1, im: -2 } })).toBe(String.raw`a=1-2\mathrm{i}`);
});

test.each([...FUNCTIONS].filter(([, { runsOver }]) => !runsOver))(
  "%s shows each of its arguments",
  (name, { parameters }) => {
    const given = parameters.map((_, i) => 701 + i);
    const tex = texOf(`minimize ${name}(${given.join(", ")})`);
    expect(given.filter((argument) => !tex.includes(argument))).toEqual([]);
  },
);
