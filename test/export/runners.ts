import { spawnSync } from "node:child_process";
import { expect } from "vitest";
import { findOnPath } from "../../scripts/system-tools.mjs";
import { folderWith } from "../cli/harness";

function run(cwd, command, ...args) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, encoding: "utf8" });
  expect(status, stderr).toBe(0);
  return stdout
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/\s+/).map(Number));
}

const literal = (value, [open, close], unit) => {
  if (Array.isArray(value))
    return open + value.map((item) => literal(item, [open, close], unit)).join(", ") + close;
  return typeof value === "number" ? String(value) : `(${value.re} + ${value.im}${unit})`;
};

/**
 * Each runs exported code, and gives for each use the real and imaginary parts of all its entries. A use is a `name`,
 * the arguments that it is `given` if it is a function, and the `counts` of its result if that is an array.
 */
export const RUNNERS = {
  c: {
    isInstalled: Boolean(findOnPath("cc")),
    run(code, uses) {
      const statements = uses.map(({ name, given, counts = [], isComplex }) => {
        const inputs = given?.map((value) => {
          const cast = Array.isArray(value)
            ? `(double[]${Array.isArray(value[0]) ? `[${value[0].length}]` : ""})`
            : "";
          return cast + literal(value, "{}", "*I");
        });
        if (counts.length === 0) return `print(${name}${inputs ? `(${inputs})` : ""}); puts("");`;
        const type = `double${isComplex ? " complex" : ""}`;
        const size = counts.reduce((a, b) => a * b);
        const call = `${type} out_[${counts.join("][")}]; ${name}(${inputs}, out_);`;
        return `{ ${call} for (int i_ = 0; i_ < ${size}; i_++) print(((${type} *)out_)[i_]); puts(""); }`;
      });
      const main = `#include "model.c"\n#include <complex.h>\n#include <stdio.h>\n#include <stdlib.h>
        static void print(double complex z) { printf("%.17g %.17g ", creal(z), cimag(z)); }
        int main(void) { ${statements.join("\n")} }`;
      const cwd = folderWith({ "model.c": code, "main.c": main });
      run(cwd, "cc", ..."-std=c99 -pedantic -Wall -Wextra -Werror -c model.c".split(" "));
      run(cwd, "cc", "main.c", "-o", "main", "-lm");
      return run(cwd, "./main");
    },
  },
  python: {
    isInstalled: Boolean(findOnPath("python3")),
    run(code, uses) {
      const values = uses.map(({ name, given }) => {
        const inputs = given?.map((value) => literal(value, "[]", "j"));
        return `model.${name}${inputs ? `(${inputs})` : ""}`;
      });
      const main = `import model
def parts(v): return " ".join(map(parts, v)) if isinstance(v, list) else f"{complex(v).real!r} {complex(v).imag!r}"
${values.map((value) => `print(parts(${value}))`).join("\n")}`;
      return run(folderWith({ "model.py": code, "main.py": main }), "python3", "-W", "error", "main.py");
    },
  },
  matlab: {
    isInstalled: Boolean(findOnPath("octave-cli")),
    run(code, uses) {
      const statements = uses.map(({ name, given }) => {
        const inputs = given?.map((value) => literal(value, "[]", "i").replaceAll("], [", "]; ["));
        const value = `${name}${inputs ? `(${inputs})` : ""}`;
        return `v_ = ${value}; v_ = v_.'; v_ = v_(:).'; printf("%.17g ", [real(v_); imag(v_)]); printf("\\n");`;
      });
      const cwd = folderWith({ "model.m": code, "main.m": `model;\n${statements.join("\n")}` });
      return run(cwd, "octave-cli", "--norc", "--no-history", "main.m");
    },
  },
};
