import { expect, it } from "vitest";
import { completionsAt, formatText, hoverAt, renameAt, signatureHelpAt } from "../../server/src/editor";
import { fixture, URI } from "./fixture";

it.each([
  ["param $0a = 1 - 2i", "Complex value: 1 - 2i"],
  ["param $0w = [1i, 2]", "2 complex entries (1..2): [0 + 1i, 2 + 0i]"],
  ["var $0c[0..2] complex start 1i", "3 complex entries (0..2). Bounds: none. Start: 0 + 1i."],
  ["var x[1..2]\nlet $0M = x*transpose(x)", "Named expression. 2 × 2 entries (1..2, 1..2)."],
  ["var x\nlet $0z = x*1i", "A single complex number."],
  ["var x\nlet r(t) = [x, t]\nminimize norm($0r'(0))", "it gives 2 entries (1..2)."],
  ["let $0f(s) = s\nminimize f(1) + abs(f(1i))", "it gives a single number, or a single complex number."],
  ["let f($0s) = s\nminimize abs(f(1i))", "it is given a single complex number."],
  ["minimize $0‖[1, 2]‖", "norm(v, p)"],
  ["var z $0complex", "a real and an imaginary part"],
])("the hover in %j shows %j", (marked, text) => {
  const { document, position } = fixture(marked);
  expect(hoverAt(document, position, { markdown: false }).contents.value).toContain(text);
});

it.each([
  ["var z $0", "complex", "complex"],
  ["var z complex $0", "start", "start ${1:1}"],
  ["minimize integ$0", "integral", "integral($4 for ${1:t} in [${2:0}, ${3:1}])"],
  ["minimize integral(s^2 $0)", "for s in [a, b]", "for ${1:s} in [${2:0}, ${3:1}]"],
  ["param w = [k^2 $0]", "for k in 1..n", "for ${1:k} in ${2:1}..${3:n}"],
  ["var T\nminimize integral(t for t in [0, $0])", "T", "T"],
])("completion in %j offers %j", (marked, label, text) => {
  const { document, position } = fixture(marked);
  const items = completionsAt(document, position, { markdown: false, snippets: true });
  expect(items.find((item) => item.label === label).textEdit.newText).toBe(text);
});

it.each([
  ["let p(t) = t\nminimize p''($0)", "p''(t)", 0],
  ["minimize norm($0)", "norm(v)", 0],
  ["minimize diff(e, t, $0)", "diff(e, t, order)", 2],
  ["minimize bernstein(3, $0)", "bernstein(n, k, t)", 1],
  ["minimize integral(t for $0)", "integral(expression for t in [a, b])", 1],
])("signature help in %j shows %j", (marked, label, parameter) => {
  const { document, position } = fixture(marked);
  const help = signatureHelpAt(document, position, { markdown: false, labelOffsets: true });
  expect([help.signatures[help.activeSignature].label, help.activeParameter]).toEqual([label, parameter]);
});

it.each([
  ["minimize p″ (t)+2J", undefined],
  ["minimize p″ (t)+.5j", "minimize p''(t) + 0.5j"],
  ["minimize √ x+‖ x - y ‖_1*‖ -x‖_inf-r(t) [ 2 .. n-1 ]", "minimize √x + ‖x - y‖₁*‖-x‖∞ - r(t)[2..n-1]"],
  ["var z [1..2]  COMPLEX start [ k for k in 1..2 ]", "var z[1..2] complex start [k for k in 1..2]"],
  ["param A = [[1]]\nparam B = A .* A.^2", "param A = [[1]]\nparam B = A .* A.^2"],
])("%j is formatted as %j", (text, formatted) =>
  expect(formatText(text)).toBe(formatted && `${formatted}\n`),
);

it.each([
  ["let $0p(t) = t\nminimize p'(1) + √p″(1)", "q", "let q(t) = t\nminimize q'(1) + √q″(1)"],
  ["let f($0t) = diff(t^2, t)", "s", "let f(s) = diff(s^2, s)"],
  [
    "param w = [$0k for k in 1..3]\nminimize ‖w[1..2]‖",
    "norm",
    "param w = [norm for norm in 1..3]\nminimize ‖w[1..2]‖",
  ],
])("renaming in %j to %s", (marked, name, renamed) => {
  const { document, position, apply } = fixture(marked);
  expect(apply(renameAt(document, position, name).changes[URI])).toBe(renamed);
});
