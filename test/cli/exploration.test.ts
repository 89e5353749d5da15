import { describe, expect, test } from "vitest";
import { builtPackage, CHORD } from "./harness";

const { sip } = builtPackage(["cli", "page"]);
const files = {
  "m.sip": `${CHORD.replace("n = 1", "n = 1 in 1..3")}let line(t) = a + b*t\nshow top: line(n)\n`,
};

describe("sip vary", () => {
  test.each([
    ["n=4,0.5", [4, 0.5]],
    ["n=2..4", [2, 3, 4]],
    ["n=[1,2] --steps 4", [1, 1.25, 1.5, 1.75, 2]],
    ["n", [1, 2, 3]],
  ])("--over %s", (over, values) => {
    const { status, json } = sip(`vary m.sip --json --over ${over}`, { files });
    const rowAt = (value) => ({
      value,
      objective: expect.closeTo(value ** 2 / 2, 7),
      values: { top: expect.closeTo(value ** 2, 7) },
    });
    expect([status, json()]).toMatchObject([0, values.map(rowAt)]);
  });

  test("prints a table, says why a row failed, and draws the trade-off", () => {
    const { status, stdout, read } = sip("vary m.sip --over n=2,-1 --report out.html", { files });
    expect(status).toBe(1);
    expect(stdout).toMatch(/top.*optimal.*failed.*At n = -1: Line 5/s);
    expect(String(read("out.html"))).toContain('"kind":"vary"');
  });

  test.each([
    ["", "--over"],
    ["--over n=1..", "Write a list"],
    ["--over n=[1,2,3]", "Write a list"],
    ["--over n=1,2 --steps 3", "has a list"],
    ["--over n=1..2 --steps 0", "whole number"],
    ["--over n=1 --over n=2", "one param"],
    ["--over nn=1", "Did you mean `n`?"],
  ])("refuses %j", (flags, message) => {
    const run = sip(`vary m.sip ${flags}`, { files });
    expect(run).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  });
});

describe("sip export", () => {
  test("prints the code and nothing else", () => {
    const { status, stdout } = sip("export m.sip --to python --set n=2", { files });
    expect(status).toBe(0);
    expect(stdout).toMatch(
      /^# Written by .* m\.sip.*with n = 2.*\nb = (2\.0|1\.99).*def line\(t\):\n +return a \+ b \* t\n$/s,
    );
  });

  test("prints no code without an answer or a language", () => {
    const run = sip("export - --to c", { input: "var x\nminimize x" });
    expect(run).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringContaining("nothing to export"),
    });
    expect(sip("export m.sip --to rust", { files })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("matlab"),
    });
  });
});

test("sip solve --sensitivities prints them", () => {
  expect(sip("solve --sensitivities m.sip --set n=3", { files: { "m.sip": CHORD } }).stdout).toMatch(
    /Sensitivit.*\n.*\n +n +3 +(3|2\.9999)/,
  );
});
