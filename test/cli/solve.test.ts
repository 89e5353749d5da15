import { readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { DEFAULT_OPTIONS } from "../../server/src/model/options";
import { builtPackage, CHORD, folderWith, P2, P2_OPTIMUM, SAVED_AS } from "./harness";

const { sip } = builtPackage(["cli", "page"]);
const files = { "p2.sip": P2, "chord.sip": CHORD };

describe("sip solve", () => {
  test("prints the iterations once, then the answer", () => {
    const { status, stdout } = sip("solve p2.sip", { files });
    expect(status).toBe(0);
    expect(stdout.match(/^ *i +stage/gm)).toHaveLength(1);
    expect(stdout).toMatch(/phase 1.*x1.*Status +optimal.*Objective +0\.5382453.*Proof +proved/s);
  });

  test("with --json prints the result and nothing else", () => {
    const result = sip("solve p2.sip --json", { files }).json();
    expect(result).toMatchObject({ status: "optimal", options: DEFAULT_OPTIONS, diagnostics: [] });
    expect(result.objective).toBeCloseTo(P2_OPTIMUM, 8);
  });

  test("reads standard input, and its data from the current folder", () => {
    const input = 'param y = csv("d.csv", "y")\nvar x\nminimize (x - y[2])^2';
    const run = sip("solve - --json", { input, files: { "d.csv": "y\n3\n7\n" } });
    expect(run.json().variables.x).toBeCloseTo(7, 7);
  });

  test("finds data beside the model, with either slash", () => {
    const model = (path) => `param y = csv("${path}", "y")\nvar x\nminimize (x - y[1])^2`;
    const files = {
      "m/a.sip": model("data/d.csv"),
      "m/b.sip": model("data\\d.csv"),
      "m/data/d.csv": "y\n4\n",
    };
    for (const name of ["a", "b"])
      expect(sip(`solve m/${name}.sip --json`, { files }).json().variables.x).toBeCloseTo(4, 7);
  });

  test.each(Object.entries(SAVED_AS))("reads %s, from a file and from a pipe", (_, save) => {
    const bytes = save("# 5 €\nvar größe\nminimize (größe - 2×3)^2\n");
    expect(sip("solve m.sip --json", { files: { "m.sip": bytes } }).json().variables.größe).toBeCloseTo(6, 7);
    expect(sip("solve - --json", { input: bytes }).json().variables.größe).toBeCloseTo(6, 7);
  });

  test("exits with 1 and points at the lines when a model is infeasible", () => {
    const input = "var x\nminimize x\nsubject to\n  x >= t for t in [0, 2]\n  x <= 1\n";
    const { status, json, stderr } = sip("solve - --json", { input });
    expect([status, json().status]).toEqual([1, "infeasible"]);
    expect(stderr).toMatch(/^<stdin>:4:\d+: /m);
  });

  test("exits with 2 for a bad model, and with --json says so as data", () => {
    const input = "var x\nminimize x + yy\n";
    expect(sip("solve -", { input })).toMatchObject({ status: 2, stdout: "" });
    const { status, json } = sip("solve - --json", { input });
    expect(status).toBe(2);
    const diagnostic = { line: 2, column: 14, severity: "error", code: expect.any(String) };
    expect(json()).toMatchObject({ status: "invalid", diagnostics: [diagnostic] });
  });

  test("shows a warning and still solves", () => {
    const { status, json, stderr } = sip("solve - --json", {
      input: "var x\nminimize x\nsubject to\n  x > 1\n",
    });
    expect(status).toBe(0);
    expect(stderr).toContain("<stdin>:4:5: warning: ");
    expect(json().diagnostics).toMatchObject([{ severity: "warning", line: 4 }]);
  });
});

describe("options", () => {
  const optionsWith = (flags, statement = "") =>
    sip(`solve - --json ${flags}`, { input: CHORD + statement }).json().options;

  test("each has a flag", () => {
    const chosen = {
      method: "discretization",
      inner: "norm-relaxed",
      refine: "uniform",
      q: 12,
      tolerance: 1e-5,
    };
    Object.assign(chosen, {
      sensitivities: true,
      starts: 2,
      seed: 7,
      certify: false,
      global: true,
      gap: 0.25,
      timeout: 30.5,
    });
    expect(Object.keys(chosen)).toEqual(expect.arrayContaining(Object.keys(DEFAULT_OPTIONS)));
    const flags = Object.entries(chosen).map(([name, value]) => `--${name} ${value}`);
    expect(optionsWith(flags.join(" "))).toEqual(chosen);
  });

  test("a flag beats the file, and an absent flag does not", () => {
    const statement = "options method = discretization, seed = 3, certify = false";
    expect(optionsWith("--seed=4", statement)).toMatchObject({
      method: "discretization",
      seed: 4,
      certify: false,
    });
    expect(optionsWith("--certify", statement).certify).toBe(true);
    expect(sip("solve --json --certify chord.sip", { files }).json().options.certify).toBe(true);
    expect(optionsWith("--no-certify").certify).toBe(false);
  });

  test("--set takes numbers and lists, and the last one wins", () => {
    expect(sip("solve chord.sip --json --set n=9 --set n=4", { files }).json().objective).toBeCloseTo(8, 7);
    const input = "param w = [[1, 2], [3, 4]]\nparam k = 1\nvar x\nminimize (x - k*w[2, 1])^2";
    const run = sip(["solve", "-", "--json", "--set", "w = [[0, 0], [-.5, 1e3]]", "--set", "k=+3."], {
      input,
    });
    expect(run.json().variables.x).toBeCloseTo(-1.5, 7);
  });

  test("--set of a name that is no param is refused", () => {
    const { status, stderr } = sip("solve chord.sip --set nn=2", { files });
    expect(status).toBe(2);
    expect(stderr).toContain("nn");
  });
});

describe("--report", () => {
  test("writes one page beside the usual output", () => {
    const { status, json, read, folder } = sip("solve p2.sip --json --report out.html", { files });
    expect([status, json().status]).toEqual([0, "optimal"]);
    expect(String(read("out.html"))).toMatch(/^<!doctype html>.*0\.5382453.*<\/html>\s*$/is);
    expect(readdirSync(folder).sort()).toEqual(["chord.sip", "out.html", "p2.sip"]);
  });

  test("keeps the old page when the model is bad", () => {
    const run = sip("solve - --report out.html", { input: "minimize", files: { "out.html": "old" } });
    expect([run.status, String(run.read("out.html"))]).toEqual([2, "old"]);
  });

  test("still prints the result when the page cannot be written", () => {
    const { status, json, stderr } = sip("solve p2.sip --json --report absent/out.html", { files });
    expect([status, json().status]).toEqual([2, "optimal"]);
    expect(stderr).toContain("sip: cannot write absent/out.html: there is no such file or folder\n");
  });

  test("never overwrites the model", () => {
    const folder = folderWith(files);
    symlinkSync("p2.sip", join(folder, "link.html"));
    for (const report of ["p2.sip", "link.html"]) {
      const run = sip(`solve p2.sip --report ${report}`, { folder });
      expect([run.status, String(run.read("p2.sip"))]).toEqual([2, P2]);
    }
  });
});

describe("sip sweep", () => {
  test.each(["sqp", "norm-relaxed"])("gives the grid optima with %s", (inner) => {
    const { status, json } = sip(`sweep p2.sip --q 10,100,500 --json --inner ${inner}`, { files });
    expect(status).toBe(0);
    const row = (q, objective) => ({
      q,
      objective: expect.closeTo(objective, 6),
      iterations: expect.any(Number),
      meanWorkingSet: expect.any(Number),
    });
    expect(json()).toMatchObject([row(10, 0.537513043), row(100, 0.538195743), row(500, 0.538243119)]);
  });

  test("prints a row for each of the paper's levels", () => {
    const [, ...rows] = sip("sweep p2.sip", { files }).stdout.trimEnd().split("\n");
    expect(rows.map((row) => parseInt(row))).toEqual([10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10000]);
  });

  test("exits with 1 when a grid problem is not solved, and with 2 for a bad model", () => {
    const run = sip("sweep - --q 4", { input: "var x\nminimize x\nsubject to\n  x <= t for t in [0, 1]" });
    expect([run.status, run.stdout]).toEqual([1, expect.stringContaining("unbounded")]);
    const bad = sip("sweep - --json", { input: "var x" });
    expect([bad.status, bad.json().status]).toEqual([2, "invalid"]);
  });
});
