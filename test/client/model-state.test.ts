import { afterEach, expect, test, vi } from "vitest";
import { ModelState } from "../../client/model-state";

/** A model whose runs end when the test says so. */
function setUp() {
  const runs = [];
  const posted = [];
  const solver = {
    run: (params, update, signal) => new Promise((answer) => runs.push({ params, update, signal, answer })),
  };
  solver.vary = solver.run;
  const listener = { post: (message) => posted.push(message), changed: () => {} };
  const state = new ModelState({ uri: "file:///m.sip", file: "m.sip" }, "first", solver, listener);
  const start = (more = {}) => {
    const ended = state.start({ kind: "solve", settings: {}, choice: {}, ...more });
    const run = runs.at(-1);
    return { ...run, end: (outcome) => (run.answer(outcome), ended) };
  };
  return { state, posted, start, runs };
}

const finished = (name) => ({ type: "report", report: name, solution: name, dataFiles: [] });
const rows = (...rows) => ({ type: "rows", method: "reduction", rows });
const types = (messages) => messages.map(({ type }) => type);
const INVALID = { type: "invalid", file: "m.sip", diagnostics: [] };

afterEach(() => vi.useRealTimers());

test("a late result never overwrites a newer one", async () => {
  const { state, posted, start } = setUp();
  const [older, newer] = [start(), start()];
  await newer.end(finished("newer"));
  older.update(rows(1));
  await older.end(finished("older"));
  expect([state.report.value, state.solution.value]).toEqual(["newer", "newer"]);
  expect(types(posted)).toEqual(["started", "started", "report"]);
});

test("the end of an older run leaves the newer one running", async () => {
  const { state, start } = setUp();
  const [older] = [start(), start({ kind: "sweep" })];
  await older.end(finished("older"));
  expect(state.run.kind).toBe("sweep");
  expect(state.report).toBeUndefined();
});

test("an edit makes a result stale, and undoing it makes it fresh", async () => {
  const { state, posted, start } = setUp();
  await start().end(finished("result"));
  for (const text of ["second", "third", "first"]) state.edit(text);
  expect(posted.filter(({ type }) => type === "stale").map(({ stale }) => stale)).toEqual([true, false]);
  expect(state.isStale(state.solution)).toBe(false);
});

test.each([
  ["text", (state) => state.edit("second")],
  ["data", (state) => state.changeData()],
])("a result arrives stale if the %s changed during its run", async (_, change) => {
  const { state, posted, start } = setUp();
  const run = start();
  change(state);
  await run.end(finished("result"));
  expect(posted.at(-1)).toEqual({ type: "stale", stale: true });
});

test("a sweep leaves the inline results of the last solve", async () => {
  const { state, start } = setUp();
  await start().end(finished("solve"));
  await start({ kind: "sweep" }).end({ ...finished("sweep"), solution: undefined });
  expect([state.report.value, state.solution.value]).toEqual(["sweep", "solve"]);
});

test("errors are shown above the last report, except while the user types", async () => {
  const { state, start } = setUp();
  await start().end(finished("result"));
  await start().end(INVALID);
  expect(types(state.recap())).toEqual(["identify", "report", "invalid"]);
  await start({ quiet: true }).end(INVALID);
  expect(types(state.recap())).toEqual(["identify", "report"]);
});

test("a page that loads during a run is given the rows so far", () => {
  const { state, start } = setUp();
  const { update } = start();
  for (const message of [rows(1), { type: "progress", text: "a" }, rows(2), { type: "progress", text: "b" }])
    update(message);
  expect(state.recap().slice(2)).toEqual([rows(1), rows(2), { type: "progress", text: "b" }]);
});

test("Cancel reaches the solver, and its best point is kept", async () => {
  const { state, start } = setUp();
  const run = start();
  state.cancel();
  expect(run.signal.aborted).toBe(true);
  await run.end(finished("best point"));
  expect(state.solution.value).toBe("best point");
});

test("a run is shown as running only once it has lasted", () => {
  vi.useFakeTimers();
  const { state, start } = setUp();
  start();
  expect(state.run.slow).toBe(false);
  vi.runAllTimers();
  expect(state.run.slow).toBe(true);
});

test("a line of a stale report is followed to where it is now", async () => {
  const { state, start } = setUp();
  await start().end(finished("result"));
  state.edit("# new\nfirst");
  expect(state.lineNow(0)).toBe(1);
});

test("a model is up to date while its newest run, going or done, has its text", async () => {
  const { state, start } = setUp();
  expect(state.isUpToDate).toBe(false);
  await start().end(finished("result"));
  expect(state.isUpToDate).toBe(true);
  state.edit("second");
  expect(state.isUpToDate).toBe(false);
  start();
  expect(state.isUpToDate).toBe(true);
  state.edit("first");
  expect(state.isUpToDate).toBe(false);
});

const solved = (x, more) =>
  finished({ kind: "solve", result: { status: "optimal", variables: { x } }, ...more });
const moved = (p, isDraft) => ({
  kind: "solve",
  settings: {},
  choice: {},
  set: { p },
  isDraft,
  isWarm: true,
});
const settled = () => new Promise((resolve) => setImmediate(resolve));

test("a drag lets each draft finish, drops all but the newest value, and goes on from the last answer", async () => {
  const { state, posted, runs } = setUp();
  for (const p of [1, 2, 3]) state.follow(moved(p, true));
  runs[0].answer(solved(10, { isDraft: true }));
  await settled();
  state.follow(moved(4, true));
  state.follow(moved(4, false));
  runs[1].answer(solved(30, { isDraft: true }));
  await settled();
  expect(runs.map(({ params: { set, start, isDraft } }) => [set.p, start?.x, isDraft])).toEqual([
    [1, undefined, true],
    [3, 10, true],
    [4, 30, false],
  ]);
  expect([types(posted), state.currentSolve]).toEqual([["report", "report", "started"], undefined]);
});

test("the end of a drag does not wait for a slow draft", () => {
  vi.useFakeTimers();
  const { state, runs } = setUp();
  state.follow(moved(1, true));
  state.follow(moved(2, false));
  expect(runs).toHaveLength(1);
  vi.advanceTimersByTime(300);
  expect(runs[1].params.set).toEqual({ p: 2 });
});

test("a trade-off grows row by row, is recalled, and ends with an edit", () => {
  const { state, posted, runs } = setUp();
  void state.vary({ name: "p", set: {}, settings: {} });
  for (const row of [1, 2]) runs[0].update({ type: "varyRows", rows: [row] });
  expect(posted.at(-1)).toMatchObject({ type: "tradeOff", rows: [1, 2], isDone: false });
  expect(state.recap().at(-1)).toEqual(posted.at(-1));
  state.edit("second");
  expect([runs[0].signal.aborted, types(state.recap())]).toEqual([true, ["identify"]]);
});
