import { describe, expect, it } from "vitest";
import { analyze } from "../../server/src/analysis";
import { formatText } from "../../server/src/editor";
import { resolveOptions } from "../../server/src/model/options";
import { solveModel } from "../../server/src/solver";
import { EXAMPLE_DATA, EXAMPLES } from "./fixture";

/** The best weights are those of the least cap around the triangle's corners on the unit sphere. */
const CAP = Math.hypot(1, Math.SQRT2 - 1, Math.sqrt(3) - Math.SQRT2);

/** Closed forms, or else computed with SciPy by methods that share no code with the solver. */
const OPTIMA = {
  "antenna-array.sip": 1 / Math.cosh(15 * Math.acosh(1 / Math.cos(0.25))),
  "calibration.sip": 0.007160219472,
  "design-centring.sip": 1.860647348,
  "enclosing-ellipse.sip": -1.221436603,
  "fast-distance.sip": (CAP - 1) / (CAP + 1),
  "first-model.sip": 0.6160851514,
  "fixed-point.sip": 1.230163112e-5,
  "kissing-number.sip": 240,
  "least-jerk.sip": 977.4628571,
  "least-time.sip": 2.155824672,
  "long-drive.sip": 0.073962907,
  "low-delay-filter.sip": 0.005915044819,
  "lowpass-filter.sip": 0.002030242232,
  "minimax-fit.sip": 0.0005466676005,
  "monotone-fit.sip": 0.02518558005,
  "paper-p1.sip": 1,
  "paper-p2.sip": 0.5382453182,
  "path-clearance.sip": (2.750796085 * Math.PI ** 4) / 2,
  "pi-controller.sip": 0.3253174117,
  "quiet-speed.sip": 8.70788996,
  "robust-portfolio.sip": 1.15,
  "tail-bound.sip": 0.2,
};

/** The columns that the editor has beside the report. */
const EDITOR_WIDTH = 52;

it("knows the optimum of every example", () => expect(Object.keys(EXAMPLES)).toEqual(Object.keys(OPTIMA)));

describe.each(Object.entries(EXAMPLES))("%s", (name, text) => {
  const analysis = () => analyze(text, { readFile: (path) => Buffer.from(EXAMPLE_DATA[path]) });

  it("has a title, fits the editor, is formatted, and has no diagnostic", () => {
    expect(text).toMatch(/^# \S.{10,78}\r?\n#\r?\n/);
    expect(text.split(/\r?\n/).filter((line) => line.length > EDITOR_WIDTH)).toEqual([]);
    expect(formatText(text)).toBe(text);
    expect(analysis().diagnostics).toEqual([]);
  });

  it("is solved and proved", () => {
    const { model } = analysis();
    const { status, certificate, objective } = solveModel(model, resolveOptions(model.options));
    expect([status, certificate.verdict]).toEqual(["optimal", "proved"]);
    expect(Math.abs(objective / OPTIMA[name] - 1)).toBeLessThan(1e-6);
  });
});
