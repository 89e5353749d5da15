import { spawn } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it, onTestFinished } from "vitest";
import { StreamMessageReader } from "vscode-languageserver/node";
import { builtPackage, ENDLESS, folderWith } from "../cli/harness";
import { startSession } from "./session";

const { cli } = builtPackage(["cli", "server", "worker", "expander"]);

const INITIALIZE = { method: "initialize", params: { processId: null, rootUri: null, capabilities: {} } };
const HOVER = {
  method: "textDocument/hover",
  params: { textDocument: { uri: "untitled:a" }, position: { line: 0, character: 0 } },
};

/** Sends the messages in a single write, and gives the answers by their ids. */
function exchange(messages) {
  const child = spawn(process.execPath, [cli, "lsp", "--stdio"], { stdio: ["pipe", "pipe", "inherit"] });
  onTestFinished(() => void child.kill());
  const framed = messages.map((message) => {
    const body = JSON.stringify({ jsonrpc: "2.0", ...message });
    return `Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`;
  });
  child.stdin.write(framed.join(""));
  const answers = {};
  return new Promise((resolve) =>
    new StreamMessageReader(child.stdout).listen((message) => {
      if (!("method" in message)) answers[message.id] = message;
      if (messages.every(({ id }) => id === undefined || id in answers)) resolve(answers);
    }),
  );
}

it("refuses requests before initialize and after shutdown, with the codes of LSP 3.17", async () => {
  const order = [HOVER, INITIALIZE, INITIALIZE, HOVER, { method: "shutdown" }, HOVER];
  const answers = await exchange(order.map((message, id) => ({ id, ...message })));
  const codes = order.map((_, id) => answers[id].error?.code);
  expect(codes).toEqual([-32002, undefined, -32600, undefined, undefined, -32600]);
});

it("heeds a cancel that arrives together with its request", async () => {
  const run = { id: 1, uri: "untitled:a", file: "a", kind: "solve", text: ENDLESS, settings: {}, choice: {} };
  const answers = await exchange([
    { id: 0, ...INITIALIZE },
    { id: 1, method: "sip/run", params: run },
    { method: "$/cancelRequest", params: { id: 1 } },
  ]);
  expect(answers[1].result.report.result.status).toBe("cancelled");
});

it.each([true, false])(
  "marks a fix as preferred only if the client can tell: %s",
  async (isPreferredSupport) => {
    const codeActionLiteralSupport = { codeActionKind: { valueSet: ["quickfix"] } };
    const capabilities = { textDocument: { codeAction: { codeActionLiteralSupport, isPreferredSupport } } };
    const session = await startSession(cli, { capabilities });
    await session.open("untitled:a", "var speed\nminimize speed + spede");
    const diagnostics = await session.diagnostics("untitled:a", ["unknown-name"]);
    const [fix] = await session.ask("codeAction", "untitled:a", {
      range: diagnostics[0].range,
      context: { diagnostics },
    });
    expect("isPreferred" in fix).toBe(isPreferredSupport);
  },
);

describe("data files", () => {
  const MODEL = 'param y = csv("d.csv", "y")\nvar x\nminimize (x - y[1])^2';
  const folderOf = (data) => ({ name: "", uri: pathToFileURL(folderWith({ "d.csv": data })).href });

  it("of an untitled model follow the workspace's folders", async () => {
    const [first, second] = [folderOf("y\n1\n"), folderOf("z\n1\n")];
    const session = await startSession(cli);
    const change = (added, removed) =>
      session.connection.sendNotification("workspace/didChangeWorkspaceFolders", {
        event: { added, removed },
      });
    await session.open("untitled:a", MODEL);
    expect((await session.diagnostics("untitled:a", ["unreadable-file"]))[0].message).toContain("save it");
    await change([first, second], []);
    await session.diagnostics("untitled:a", []);
    await change([], [first]);
    await session.diagnostics("untitled:a", ["unknown-column"]);
  });

  it("of one side of a diff are those beside the file, and a remote model is told why it has none", async () => {
    const folder = folderWith();
    writeFileSync(join(folder, "d.csv"), "z\n1\n");
    const earlier = `${pathToFileURL(join(folder, "m.sip")).href.replace("file://", "git:")}?%7B%7D`;
    const session = await startSession(cli);
    await session.open(earlier, MODEL);
    await session.diagnostics(earlier, ["unknown-column"]);
    await session.open("memory:/m.sip", MODEL);
    const [{ message }] = await session.diagnostics("memory:/m.sip", ["unreadable-file"]);
    expect(message).toContain("not a file on this computer");
  });
});
