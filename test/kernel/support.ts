import { fileURLToPath } from "node:url";
import { compileAssembly } from "../../scripts/lib/kernel.mjs";
import { compileTape } from "../../server/src/expression/tape";
import { lowestEigenpair } from "../../server/src/solver/bridge/eigen";
import { Kernel } from "../../server/src/wasm/kernel";

const entry = fileURLToPath(new URL("assembly/index.ts", import.meta.url));
const kernel = new Kernel(new WebAssembly.Module(await compileAssembly(entry, { isChecked: true })));

const listener = { lowestEigenpair, checkpoint() {}, countEvaluations() {} };

/** Runs an operation of assembly/index.ts. */
export function call(operation, ...vectors) {
  return [...kernel.operate({ tables: [], listener }, operation, vectors)];
}

export function inRows(numbers, length) {
  return Array.from({ length: numbers.length / length }, (_, j) =>
    numbers.slice(j * length, (j + 1) * length),
  );
}

/** An expression with the kernel's derivatives. Points lie one after another. */
export function differentiable(graph, node, axes) {
  const tape = compileTape(graph, [node], axes);
  const d = axes.length;
  const run = (operation, ...vectors) => [
    ...kernel.operate(tape, operation, [tape.code, tape.outputs, ...vectors]),
  ];
  return {
    tape,
    resampled: (...vectors) => run("resampled", ...vectors),
    hessian: (x, points, weights) => run("hessian", x, points, weights),
    mixedDerivatives: (x, points) => inRows(inRows(run("mixed", x, points), x.length), d),
    linearise: (x, points) =>
      inRows(run("gradients", x, points), 1 + x.length).map(([value, ...gradient]) => ({ value, gradient })),
    indexJets: (x, points) =>
      inRows(run("jets", x, points), 1 + d + d * d).map(([value, ...rest]) => ({
        value,
        slope: rest.slice(0, d),
        curvature: rest.slice(d),
      })),
  };
}
