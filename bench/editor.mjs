import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { CancellationTokenSource, createMessageConnection } from "vscode-languageserver/node";
import { ROOT } from "../scripts/lib/project.mjs";
import { largeModel } from "./lib/large-models.mjs";
import { importSource } from "./lib/source.mjs";
import { median, timeOnce } from "./lib/timing.mjs";

const URI = "untitled:bench";
const WARM_UP = 10;
const EDITS = 40;

/** Keeps the solver busy until it is cancelled. */
const LONG_SOLVE = `var x, y in [-9, 9]
minimize max(sin(3*x + t) * cos(2*y - t) + (x^2 + y^2)/50 for t in [0, 1])
options starts = 100000, timeout = 60`;

const LARGE = largeModel("isotonic").text;
const COSTLY = "param total = sum(1/(i + j) for i in 1..1000, j in 1..1000)\n";

export async function measure() {
  const editor = await importSource("server/src/editor/index.ts");
  const milliseconds = (name, value, atMost) => ({ name, value, unit: "ms", atMost });
  return [
    milliseconds("Analysis after an edit, 200 lines", timeAnalysis(editor, 200), 20),
    milliseconds("Analysis after an edit, 2,000 lines", timeAnalysis(editor, 2000), 200),
    milliseconds("Edit to completion during a long solve, 200 lines", await withServer(timeDuringSolve), 20),
    milliseconds(
      "Edit to completion, a model of 50,000 variables",
      await withServer((server) => timeCompletion(server, `${LARGE}var error\nsubject to\n  error >= `)),
    ),
    milliseconds(
      "Edit to completion, a sum of a million terms",
      await withServer((server) => timeCompletion(server, COSTLY + modelOf(20))),
    ),
  ];
}

/** A fit in pieces: four lines a piece, each with loops to expand. */
function modelOf(lines) {
  const pieces = Array.from({ length: lines / 4 - 1 }, (_, k) => k);
  const declarations = pieces.flatMap((k) => [
    `param a${k} = ${k} / 10  # where piece ${k} begins`,
    `var c${k}[0..5] in [-10, 10]`,
    `let p${k}(t) = sum(c${k}[i] * (t - a${k})^i for i in 0..5)`,
  ]);
  const constraints = pieces.map(
    (k) => `  fit${k}: abs(p${k}(t) - sin(t)) <= error for t in [a${k}, a${k} + 0.1]`,
  );
  return ["var error", ...declarations, "minimize error", "subject to", ...constraints, "  error >= "].join(
    "\n",
  );
}

function timeAnalysis({ openDocument, diagnosticsOf }, lines) {
  const text = modelOf(lines);
  const times = Array.from({ length: WARM_UP + EDITS }, (_, edit) => {
    const { ms, value } = timeOnce(() => {
      const document = openDocument(URI, `${text}-${edit}`);
      return diagnosticsOf(document).length === 0 && document.analysis.complete;
    });
    if (!value) throw new Error(`The model of ${lines} lines was not expanded in full without a diagnostic.`);
    return ms;
  });
  return median(times.slice(WARM_UP));
}

async function withServer(work) {
  const child = spawn(process.execPath, [join(ROOT, "dist", "cli.js"), "lsp", "--stdio"]);
  const server = createMessageConnection(child.stdout, child.stdin);
  server.listen();
  try {
    const completionItem = { snippetSupport: true, documentationFormat: ["markdown"] };
    const capabilities = { textDocument: { completion: { completionItem } } };
    await server.sendRequest("initialize", { processId: process.pid, rootUri: null, capabilities });
    return await work(server);
  } finally {
    child.stdin.end();
    await once(child, "exit");
    server.dispose();
  }
}

async function timeDuringSolve(server) {
  const began = new Promise((resolve) => server.onRequest("sip/runUpdates", resolve));
  const cancellation = new CancellationTokenSource();
  const run = {
    id: 1,
    uri: "untitled:long",
    file: "long",
    text: LONG_SOLVE,
    kind: "solve",
    settings: {},
    choice: {},
  };
  const solving = server.sendRequest("sip/run", run, cancellation.token);
  await Promise.race([began, solving]);
  const time = await timeCompletion(server, modelOf(200));
  cancellation.cancel();
  if ((await solving).solution?.status !== "cancelled")
    throw new Error("The solve did not outlast the edits.");
  return time;
}

/** From sending a keystroke to having the list, over the protocol. The text ends where the user types. */
async function timeCompletion(server, text) {
  const lines = text.split("\n");
  const position = { line: lines.length - 1, character: lines.at(-1).length };
  const textDocument = { uri: URI, languageId: "sip", version: 0, text };
  await server.sendNotification("textDocument/didOpen", { textDocument });
  const times = [];
  for (let version = 1; version <= WARM_UP + EDITS; version++) {
    const began = performance.now();
    const contentChanges = [{ range: { start: position, end: position }, text: " " }];
    void server.sendNotification("textDocument/didChange", {
      textDocument: { uri: URI, version },
      contentChanges,
    });
    const items = await server.sendRequest("textDocument/completion", {
      textDocument: { uri: URI },
      position,
    });
    times.push(performance.now() - began);
    if (!items?.some(({ label }) => label === "error"))
      throw new Error("Completion did not offer the variable.");
  }
  return median(times.slice(WARM_UP));
}
