// Which layer may import what. Whatever is not listed is refused; docs/architecture.md gives the reasons.

const grammar = "^grammar/";
const [model, expression, calculus, proof, analysis, solver, report, editor, io, lsp, cli] = [
  "model",
  "expression",
  "calculus",
  "proof",
  "analysis",
  "solver",
  "report",
  "editor",
  "io",
  "lsp",
  "cli",
].map((folder) => `^server/src/${folder}/`);
const kernel = "^server/kernel/";
const kernelCodes = `${kernel}(codes|tolerances)[.]ts`;
const highs = "^server/src/highs/";
const codeExport = "^server/src/export/";
const wasm = "^server/src/wasm/";
const library = "^server/src/(index[.]ts|library/)";

const packages = (...names) => `(^|/)node_modules/(${names.join("|")})/`;
const languageServerData = packages("vscode-languageserver-types", "vscode-languageserver-textdocument");

/** `node` marks the layers that may use Node's own modules, and so do input and output. */
const LAYERS = {
  grammar: { path: grammar, uses: [packages("chevrotain")] },
  kernel: { path: kernel, uses: [] },
  wasm: { path: wasm, uses: [kernelCodes, expression] },
  highs: { path: highs, uses: [packages("highs")] },
  expression: { path: expression, uses: [kernelCodes] },
  model: { path: model, uses: [expression] },
  calculus: { path: calculus, uses: [expression, model, `${proof}arithmetic/`] },
  proof: { path: proof, uses: [expression, model, calculus] },
  analysis: {
    path: analysis,
    uses: [grammar, expression, model, calculus, `${proof}arithmetic/`, packages("papaparse")],
  },
  solver: {
    path: solver,
    uses: [kernelCodes, wasm, highs, expression, model, calculus, proof, packages("ml-matrix")],
  },
  report: { path: report, uses: [grammar, expression, wasm, model, calculus, packages("papaparse")] },
  editor: { path: editor, uses: [grammar, expression, model, analysis, languageServerData] },
  io: { path: io, node: true, uses: [`${analysis}decode[.]ts`] },
  export: { path: codeExport, uses: [grammar, expression, model, analysis] },
  library: { path: library, uses: [model, analysis, solver, codeExport, editor, io] },
  cli: {
    path: cli,
    node: true,
    uses: [
      model,
      analysis,
      report,
      editor,
      io,
      library,
      "^package[.]json$",
      `${lsp}main[.]ts`,
      packages("commander"),
    ],
  },
  lsp: {
    path: lsp,
    node: true,
    uses: [grammar, model, analysis, solver, report, editor, io, library, packages("vscode-[^/]+")],
  },
  client: {
    path: "^client/",
    node: true,
    uses: [
      model,
      report,
      io,
      `${lsp}solving/protocol[.]ts`,
      "^vscode$",
      packages("@types/vscode", "vscode-[^/]+"),
    ],
  },
  media: {
    path: "^media/",
    uses: [
      model,
      report,
      packages("@observablehq/plot", "@vscode/webview-ui-toolkit", "@types/vscode-webview", "katex"),
    ],
  },
};

const layerRules = Object.entries(LAYERS).map(([name, { path, uses, node }]) => ({
  name: `layer-${name}`,
  severity: "error",
  from: { path },
  to: { pathNot: [path, ...uses], ...(node && { dependencyTypesNot: ["core"] }) },
}));

module.exports = {
  forbidden: [
    ...layerRules,
    {
      name: "outside-every-layer",
      severity: "error",
      from: { pathNot: [...Object.values(LAYERS).map(({ path }) => path), "node_modules/"] },
      to: {},
    },
    {
      name: "no-cycles",
      severity: "error",
      from: {},
      to: { circular: true },
    },
  ],
  options: {
    doNotFollow: { path: "node_modules|runtime[.]cjs" },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: {
      exportsFields: ["exports"],
      conditionNames: ["import", "require", "node", "default", "types"],
      mainFields: ["module", "main", "types"],
    },
  },
};
