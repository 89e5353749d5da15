import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import * as library from "../../server/src/index";
import { EXPORT_OPTIONS, VARY_OPTIONS } from "../../server/src/library/arguments";
import { DEFAULT_OPTIONS, OPTION_SPECS } from "../../server/src/model/options";
import { builtPackage, CHORD, folderWith } from "./harness";

const { root, sip } = builtPackage(["cli", "page", "index"]);

const pageOf = (name) => readFileSync(join("docs", name), "utf8");
const codeIn = (text) => [...text.matchAll(/`([^`]+)`/g)].map(([, code]) => code);

/** A page's blocks run in order, in one folder. A model or table is saved under the last such name before it. */
const RUNNERS = {
  sip(code, folder, before) {
    const name = save(code, folder, before, ".sip");
    expect(sip(["check", name], { folder })).toMatchObject({ status: 0, stderr: "" });
  },
  csv: (code, folder, before) => save(code, folder, before, ".csv"),
  console(code, folder) {
    const [command, ...shown] = code.trim().split("\n");
    const printed = sip(command.replace("$ sip ", ""), { folder }).stdout.split("\n");
    for (const line of shown.filter((line) => line !== "..."))
      expect(printed.map(wordsOf)).toContainEqual(expect.objectContaining({ ...patternOf(line) }));
  },
  js(code, folder) {
    const run = spawnSync(process.execPath, ["--input-type=module", "-e", code], {
      cwd: folder,
      encoding: "utf8",
    });
    const shown = [...code.matchAll(/\/\/ → (.*\n)/g)].map(([, line]) => line).join("");
    expect(run).toMatchObject({ stderr: "", stdout: shown });
  },
};

function save(code, folder, before, ending) {
  const name = before.match(new RegExp(`(?<=\`)\\w+\\${ending}(?=\`)`, "g")).at(-1);
  writeFileSync(join(folder, name), code);
  return name;
}

function wordsOf(line) {
  return {
    ...line
      .trim()
      .split(/ +/)
      .map((word) => (Number.isNaN(Number(word)) ? word : Number(word))),
  };
}

/** The words before any `...`; numbers to the solver's tolerance. */
function patternOf(line) {
  const words = Object.values(wordsOf(line.replace(/ \.\.\.$/, "")));
  return words.map((word) => (typeof word === "number" ? expect.closeTo(word, 7) : word));
}

test.each(["tutorial.md", "reference.md", "export.md", "fseminf.md"])(
  "the examples of %s give what it shows",
  (name) => {
    const page = pageOf(name);
    const folder = folderWith();
    mkdirSync(join(folder, "node_modules"));
    symlinkSync(root, join(folder, "node_modules", "sip-studio"), "junction");
    const blocks = [...page.matchAll(/^```(\w+)\n(.*?)^```/gms)].filter(([, kind]) => kind in RUNNERS);
    expect(blocks.length).toBeGreaterThan(2);
    for (const { 1: kind, 2: code, index } of blocks) RUNNERS[kind](code, folder, page.slice(0, index));
  },
);

describe("the reference", () => {
  /** The cells of the table rows under a heading. */
  function rowsUnder(heading) {
    const section = pageOf("reference.md")
      .split(/^#{2,} /m)
      .find((text) => text.startsWith(`${heading}\n`));
    return (section.match(/^\| `.*/gm) ?? []).map((row) =>
      row
        .split("|")
        .slice(1, -1)
        .map((cell) => cell.trim()),
    );
  }
  const namesIn = (rows) => rows.flatMap(([cell]) => codeIn(cell)).sort();
  const result = library.solve(CHORD, { sensitivities: true });

  test("gives each option with its default and its values", () => {
    const valuesOf = ({ type, choices, minimum, maximum }) => {
      const words = type === "boolean" ? ["true", "false"] : choices && Object.keys(choices);
      return words?.map((word) => `\`${word}\``).join(", ") ?? `${minimum} to ${maximum}`;
    };
    const expected = Object.entries(OPTION_SPECS).map(([name, spec]) => [
      `\`${name}\``,
      name in DEFAULT_OPTIONS ? `\`${DEFAULT_OPTIONS[name]}\`` : "from the model",
      valuesOf(spec),
    ]);
    expect(rowsUnder("Options").map((cells) => cells.slice(0, 3))).toEqual(expected);
  });

  test("gives exactly the result's fields, and names their parts", () => {
    const rows = rowsUnder("The result");
    expect(namesIn(rows)).toEqual(Object.keys(result).sort());
    for (const field of ["certificate", "active", "constraints", "minima", "params"]) {
      const [, content] = rows.find(([cell]) => cell === `\`${field}\``);
      expect(codeIn(content)).toEqual(expect.arrayContaining(Object.keys([result[field]].flat()[0])));
    }
  });

  test("gives exactly the fields of rows and diagnostics", () => {
    const fieldsIn = (kind) =>
      namesIn(rowsUnder("Rows").filter(([, where]) => [kind, "both"].includes(where)));
    expect(fieldsIn("solve")).toEqual(Object.keys({ ...result.iterations[0], note: "" }).sort());
    expect(fieldsIn("sweep")).toEqual(Object.keys(library.sweep(CHORD, { q: 10 })[0]).sort());
    expect(namesIn(rowsUnder("Diagnostics"))).toEqual(Object.keys(library.check("")[0]).sort());
  });

  test("gives exactly the library's functions and options", () => {
    const ownOptions = [...new Map([...EXPORT_OPTIONS, ...VARY_OPTIONS]).keys()].filter(
      (name) => !(name in OPTION_SPECS),
    );
    const names = namesIn(rowsUnder("The library")).map((name) => name.split("(")[0]);
    expect(names.sort()).toEqual([...Object.keys(library), ...ownOptions].sort());
  });
});
