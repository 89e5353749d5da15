import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { windowsNode, windowsPath } from "../../scripts/windows.mjs";
import { builtPackage, folderWith, SAVED_AS } from "../cli/harness";

const { root, cli } = builtPackage(["cli", "page", "index"]);

let node;
beforeAll(() => void (node = windowsNode()));

const MODEL = `param y = csv("Meß daten\\y.csv", "Höhe")
param n = 1
var a,   b
let line(t) = a + b*t
minimize a + b*n/2
subject to line(t) >= y[2] * t^2 for t in [0, n]
`;

/** As Notepad and Excel save them, under names with blanks and accents. The optimum is 1.25 n². */
function project() {
  const cwd = folderWith({
    "my models/fit é.sip": SAVED_AS["UTF-16LE with a mark"](SAVED_AS.CRLF(MODEL).toString()),
    "my models/Meß daten/y.csv": SAVED_AS["Windows-1252"]("Zeit;Höhe\r\n0;1,5\r\n1;2,5\r\n"),
  });
  const sip = (...args) => node([windowsPath(cli), ...args], { cwd });
  return { cwd, sip, read: (name) => readFileSync(join(cwd, name)) };
}

const FILE = "my models\\fit é.sip";

test("solve finds the data beside the model, and replaces a report", () => {
  const { cwd, sip, read } = project();
  for (const n of [1, 2]) {
    const path = windowsPath(join(cwd, "my models", "fit é.sip"));
    const { status, stdout, stderr } = sip(
      "solve",
      path,
      "--json",
      "--set",
      `n=${n}`,
      "--report",
      "out é.html",
    );
    expect([status, stderr.match(/sip:.*|error.*/)]).toEqual([0, null]);
    expect(JSON.parse(stdout)).toMatchObject({
      objective: expect.closeTo(1.25 * n * n, 7),
      certificate: { verdict: "proved" },
    });
    expect(String(read("out é.html"))).toContain(`"set":{"n":${n}}`);
  }
  expect(readdirSync(cwd).sort()).toEqual(["my models", "out é.html"]);
});

test("vary and export work", () => {
  const { sip } = project();
  const rows = JSON.parse(sip("vary", FILE, "--over", "n=[1,2]", "--steps", "1", "--json").stdout);
  expect(rows.map(({ objective }) => objective)).toEqual([1.25, 5].map((value) => expect.closeTo(value, 7)));
  expect(sip("export", FILE, "--to", "c").stdout).toMatch(/solution of fit é\.sip.*double line\(double t\)/s);
});

test("format keeps the encoding and the line ends", () => {
  const { sip, read } = project();
  expect(sip("format", FILE).status).toBe(0);
  expect(read("my models/fit é.sip").toString("utf16le")).toMatch(/^\uFEFFparam y.*\r\nvar a, b\r\n/s);
});

test("a model comes from standard input, and a missing file is named", () => {
  const cwd = folderWith({ "m.sip": "var x\r\nminimize y\r\n" });
  const piped = node([windowsPath(cli), "check", "-"], { cwd, input: join(cwd, "m.sip") });
  expect(piped).toMatchObject({ status: 2, stderr: expect.stringContaining("<stdin>:2:10: error") });
  expect(node([windowsPath(cli), "solve", "C:\\absent\\m.sip"], { cwd }).stderr).toContain("no such file");
});

test("the library works by import and by require, with HiGHS too", () => {
  const { cwd } = project();
  cpSync(root, join(cwd, "node_modules", "sip-studio"), { recursive: true });
  const program = `import { readFileSync } from "node:fs";
    import { createRequire } from "node:module";
    import { solve } from "sip-studio";
    const required = createRequire(process.cwd() + "\\\\")("sip-studio");
    console.log(process.platform, solve(readFileSync(process.argv[1]), { baseFolder: "my models" }).objective.toFixed(6));
    console.log(required.solve("var k in [0, 9] integer; minimize k; subject to k >= 2.5*t for t in [0, 1]").objective);`;
  expect(node(["--input-type=module", "-e", program, FILE], { cwd })).toEqual({
    status: 0,
    stdout: "win32 1.250000\n3\n",
    stderr: "",
  });
});
