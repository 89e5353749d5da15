// What the notation costs: three models, each against its twin written out by hand in real scalars.
import { solve } from "sip-studio";
import { rounded } from "./lib/figures.mjs";
import { timeInTurns } from "./lib/timing.mjs";

const PAIRS = [
  {
    name: "Complex numbers, in a filter of 61 taps",
    notation: `var h[0..60]
      let H(w) = sum(h[k] * exp(-1i*k*w) for k in 0..60)
      minimize max(abs(H(w) - exp(-20i*w)) for w in [0, 0.3*pi])
      subject to abs(H(w)) <= 0.01 for w in [0.38*pi, pi]`,
    byHand: `var h[0..60]
      let C(w) = sum(h[k] * cos(k*w) for k in 0..60)
      let S(w) = sum(h[k] * sin(k*w) for k in 0..60)
      minimize max(sqrt((C(w) - cos(20*w))^2 + (S(w) - sin(20*w))^2) for w in [0, 0.3*pi])
      subject to sqrt(C(w)^2 + S(w)^2) <= 0.01 for w in [0.38*pi, pi]`,
  },
  {
    name: "Derivatives and an integral, in a smooth move",
    notation: `var a[1..24]
      let x(t) = t + sum(a[k] * sin(k*pi*t) for k in 1..24)
      minimize integral(x''(t)^2 for t in [0, 1])
      subject to
        [x'(0), x'(1)] == 0
        x'(t) <= 1.3 for t in [0, 1]`,
    byHand: `var a[1..24]
      let v(t) = 1 + sum(a[k] * (k*pi) * cos(k*pi*t) for k in 1..24)
      minimize sum((k*pi)^4 / 2 * a[k]^2 for k in 1..24)
      subject to
        v(0) == 0
        v(1) == 0
        v(t) <= 1.3 for t in [0, 1]`,
  },
  {
    name: "Matrices and norms, in a regularised fit",
    notation: `param A[i in 1..120, j in 1..20] = cos(i*j^2)
      param b[i in 1..120] = sin(i)
      var x[1..20]
      minimize norm(A*x - b) + 0.1*norm(x, 1)
      subject to dot(x, [cos(j*t) for j in 1..20]) <= 0.05 for t in [0, 2]`,
    byHand: `param A[i in 1..120, j in 1..20] = cos(i*j^2)
      param b[i in 1..120] = sin(i)
      var x[1..20]
      minimize sqrt(sum((sum(A[i, j]*x[j] for j in 1..20) - b[i])^2 for i in 1..120))
        + 0.1*sum(abs(x[j]) for j in 1..20)
      subject to sum(x[j]*cos(j*t) for j in 1..20) <= 0.05 for t in [0, 2]`,
  },
];

/** Enough solves in one timed run that the quickest pair outlasts the clock's noise. */
const SOLVES = 5;

export function measure() {
  return PAIRS.map(({ name, notation, byHand }) => {
    const works = [notation, byHand].map(
      (text) => () => Array.from({ length: SOLVES }, () => solve(text))[0],
    );
    const [written, twin] = timeInTurns(works);
    checkSame(name, written.value, twin.value);
    const note = `${rounded(written.ms / SOLVES)} ms against ${rounded(twin.ms / SOLVES)} ms, text to proof`;
    return {
      name: `${name}: time over its twin's`,
      value: written.ms / twin.ms,
      unit: "×",
      atMost: 1.2,
      note,
    };
  });
}

function checkSame(name, ...results) {
  for (const { status, certificate, message } of results)
    if (status !== "optimal" || certificate.verdict !== "proved")
      throw new Error(`${name} is ${status} and ${certificate.verdict}: ${message}`);
  const [first, second] = results.map(({ objective }) => objective);
  if (Math.abs(first - second) > 1e-6 * Math.abs(second) + 1e-8)
    throw new Error(`${name} gives ${first}, and its twin ${second}.`);
}
