import { PassThrough } from "node:stream";
import { createConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node";
import { expect, it, vi } from "vitest";
import { startServer } from "../../server/src/lsp/server";
import { at, connect } from "./session";

// No input is known to crash the analysis, so a fault is planted in it.
vi.mock("../../server/src/analysis", async (original) => {
  const real = await original<typeof import("../../server/src/analysis")>();
  const analyze = (text, options) => {
    if (text.includes("fault")) throw new RangeError("planted");
    return real.analyze(text, options);
  };
  return { ...real, analyze };
});

it("keeps a crash inside one request", async () => {
  const [toServer, toClient] = [new PassThrough(), new PassThrough()];
  startServer((options) =>
    createConnection(new StreamMessageReader(toServer), new StreamMessageWriter(toClient), options),
  );
  const session = await connect(toClient, toServer);

  await session.open("untitled:a", "var fault");
  await vi.waitFor(
    () => expect(session.log).toEqual([expect.stringContaining("RangeError: planted")]),
    30_000,
  );
  expect(await session.ask("hover", "untitled:a", at(0, 4))).toBeNull();
  expect(session.log).toHaveLength(2);

  await session.change("untitled:a", { text: "var x\nminimize x + y" });
  await session.diagnostics("untitled:a", ["unknown-name"]);
  expect((await session.ask("hover", "untitled:a", at(0, 4))).contents.value).toContain("Variable");
});
