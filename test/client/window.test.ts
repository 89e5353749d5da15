// What a real window cannot be made to do at a chosen moment, with a stand-in for its API.
import { expect, test, vi } from "vitest";
import { LanguageServer } from "../../client/language-server";
import { Models } from "../../client/models";

const { events, clients, uriOf } = vi.hoisted(() => ({
  events: {},
  clients: [],
  uriOf: (text) => ({ path: text, toString: () => text }),
}));

vi.mock("vscode", () => {
  const listening = (name) => (listener) => ((events[name] = listener), { dispose() {} });
  return {
    Uri: { parse: uriOf, joinPath: () => ({}) },
    Disposable: { from: () => ({}) },
    EventEmitter: class {
      fire() {}
    },
    CancellationTokenSource: class {
      dispose() {}
    },
    window: { createOutputChannel() {}, showErrorMessage() {} },
    workspace: new Proxy({}, { get: (_, name) => listening(name) }),
  };
});

vi.mock("vscode-languageclient/node", () => ({
  State: { Starting: "starting", Running: "running" },
  TransportKind: {},
  LanguageClient: class {
    state = "new";
    started = new Promise((succeed, fail) => clients.push({ succeed, fail }));
    onRequest() {}
    onDidChangeState() {}
    isRunning = () => this.state === "running";
    sendRequest = async () => ({ type: "report" });
    async start() {
      this.state = "starting";
      await this.started.finally(() => (this.state = "stopped"));
      this.state = "running";
    }
    async dispose() {
      if (!this.isRunning()) throw new Error("Client is not running and can't be stopped.");
    }
  },
}));

const nextClient = (count) => vi.waitFor(() => (expect(clients).toHaveLength(count), clients.at(-1)));

test("neither trust that is granted during the start, nor a start that fails, spoils later runs", async () => {
  const server = new LanguageServer();
  const run = () => server.run({}, () => {}, new AbortController().signal);
  void server.restart();
  const first = await nextClient(1);
  const granted = events.onDidGrantWorkspaceTrust();
  first.succeed();
  (await nextClient(2)).fail(new Error("No memory."));
  await granted;
  const outcome = run();
  (await nextClient(3)).succeed();
  expect([await outcome, await run()]).toEqual([{ type: "report" }, { type: "report" }]);
});

test("results follow their models when a folder is renamed", () => {
  const models = new Models();
  const states = ["/a/m.sip", "/a/b/m.sip", "/ab/m.sip"].map((name) =>
    models.of({ uri: uriOf(name), getText: () => "" }),
  );
  events.onDidRenameFiles({ files: [{ oldUri: uriOf("/a"), newUri: uriOf("/c") }] });
  expect(states.map(({ name }) => name.uri)).toEqual(["/c/m.sip", "/c/b/m.sip", "/ab/m.sip"]);
  expect(models.find(uriOf("/c/b/m.sip"))).toBe(states[1]);
});
