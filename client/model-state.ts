import type { RunOutcome, RunParams, RunUpdate, Solution } from "../server/src/lsp/solving/protocol";
import type { DataFileRead, VaryOutcome, VaryParams } from "../server/src/lsp/solving/protocol";
import type { HostMessage, RunKind } from "../server/src/report/messages";
import type { Report, SolveReport, TradeOff } from "../server/src/report/report";
import { followLines } from "./follow-lines";

/** A run that is over sooner is never shown as running, so that nothing flickers. */
const SLOW_MS = 250;

/** A page that loads during a run is given no more than this many of its latest batches of rows. */
const KEPT_UPDATES = 20;

export interface Solver {
  /** Never rejects. */
  run(
    params: Omit<RunParams, "id">,
    onUpdate: (update: RunUpdate) => void,
    cancel: AbortSignal,
  ): Promise<RunOutcome>;
  /** Never rejects. */
  vary(
    params: Omit<VaryParams, "id">,
    onUpdate: (update: RunUpdate) => void,
    cancel: AbortSignal,
  ): Promise<VaryOutcome>;
}

export interface StateListener {
  /** For the model's page. */
  post(message: HostMessage): void;
  /** Something that the editor shows has changed. */
  changed(): void;
}

export type RunRequest = Pick<RunParams, "kind" | "settings" | "choice" | "set" | "isDraft"> & {
  /** Whether to start from the last answer. */
  isWarm?: boolean;
  /** Whether errors in the model go unreported, as befits half-typed text. */
  quiet?: boolean;
};

/** What a run was given. */
interface Input {
  text: string;
  /** How many times the data files had changed. */
  dataVersion: number;
}

interface Run {
  kind: RunKind;
  input: Input;
  cancellation: AbortController;
  updates: HostMessage[];
  isDraft?: boolean;
  progress?: string;
  slow: boolean;
}

/** One model's newest run and its results. It knows nothing of VS Code. */
export class ModelState {
  run?: Run;
  report?: { value: Report; input: Input };
  solution?: { value: Solution; input: Input };
  dataFiles: DataFileRead[] = [];
  /** Why the newest run gave no report. */
  private failure?: Extract<RunOutcome, { type: "invalid" | "crashed" }>;
  private input: Input;
  /** The variables of the newest solve that reached an optimum. */
  private answer?: RunParams["start"];
  /** The newest request that came during a draft. */
  private waiting?: RunRequest;
  private tradeOff?: { value: TradeOff; input: Input; cancellation: AbortController };

  constructor(
    public name: { uri: string; file: string },
    text: string,
    private readonly solver: Solver,
    private readonly listener: StateListener,
  ) {
    this.input = { text, dataVersion: 0 };
  }

  get text(): string {
    return this.input.text;
  }

  /** Whether the newest run, going or done, is of the model as it stands. An automatic run must not replace it. */
  get isUpToDate(): boolean {
    const newest = this.run ?? this.report;
    return newest !== undefined && !this.isStale(newest);
  }

  /** The report, if it is of a finished solve of the model as it stands. */
  get currentSolve(): SolveReport | undefined {
    const value = this.report && !this.isStale(this.report) ? this.report.value : undefined;
    return value?.kind === "solve" && !value.isDraft ? value : undefined;
  }

  /** Texts are compared, not versions, so that undoing an edit makes a result fresh again. */
  isStale({ input }: { input: Input }): boolean {
    return input.text !== this.input.text || input.dataVersion !== this.input.dataVersion;
  }

  /** Where a line that the page shows has moved to, counting from 0. */
  lineNow(line: number): number {
    if (!this.report || this.failure) return line;
    return followLines(this.report.input.text, this.text)(line) ?? line;
  }

  edit(text: string): void {
    this.change({ ...this.input, text });
  }

  changeData(): void {
    this.change({ ...this.input, dataVersion: this.input.dataVersion + 1 });
  }

  cancel(): void {
    this.tradeOff?.cancellation.abort();
    this.waiting = undefined;
    if (!this.run) return;
    this.receive(this.run, { type: "progress", text: "Stopping" });
    this.run.cancellation.abort();
  }

  /**
   * For the sliders, which ask faster than can be solved. Were each request to replace the last, no picture would come.
   * So a draft may finish, and of the requests that come meanwhile only the newest is solved.
   */
  follow(request: RunRequest): void {
    if (this.run?.isDraft && (request.isDraft || !this.run.slow)) this.waiting = request;
    else void this.start(request);
  }

  /** Replaces any run that is going: from here on, that one's rows and result are ignored. */
  async start({ quiet, isWarm, ...request }: RunRequest): Promise<RunOutcome> {
    const { input } = this;
    const run: Run = {
      kind: request.kind,
      input,
      cancellation: new AbortController(),
      updates: [],
      isDraft: request.isDraft,
      slow: !!this.run?.slow,
    };
    this.run = run;
    this.waiting = undefined;
    if (!run.isDraft) this.listener.post({ type: "started", kind: run.kind, file: this.name.file });
    const timer = setTimeout(() => {
      run.slow = true;
      if (this.run === run && this.waiting) this.follow(this.waiting);
      this.listener.changed();
    }, SLOW_MS);
    const params = { ...request, ...this.name, text: input.text, start: isWarm ? this.answer : undefined };
    const answer = await this.solver.run(
      params,
      (update) => this.receive(run, update),
      run.cancellation.signal,
    );
    clearTimeout(timer);
    if (this.run !== run) return { type: "stopped" };
    const outcome: RunOutcome = quiet && answer.type === "invalid" ? { type: "stopped" } : answer;
    this.finish(outcome, run);
    if (this.waiting) void this.start(this.waiting);
    return outcome;
  }

  /** Solves along a slider's range, beside any run. An edit, or another call, ends it. */
  async vary({ name, set, settings }: Pick<VaryParams, "name" | "set" | "settings">): Promise<VaryOutcome> {
    this.tradeOff?.cancellation.abort();
    const value: TradeOff = { name, set, rows: [], isDone: false };
    const own = (this.tradeOff = { value, input: this.input, cancellation: new AbortController() });
    const show = (rows: TradeOff["rows"], isDone: boolean) => {
      own.value = { name, set, rows, isDone };
      if (this.tradeOff === own && rows.length > 0) this.listener.post({ type: "tradeOff", ...own.value });
    };
    const outcome = await this.solver.vary(
      { uri: this.name.uri, text: this.text, name, set, settings },
      (update) => update.type === "varyRows" && show([...own.value.rows, ...update.rows], false),
      own.cancellation.signal,
    );
    show(outcome.type === "varied" ? outcome.rows : own.value.rows, true);
    return outcome;
  }

  /** The messages that bring a page that has just loaded up to date. */
  recap(): HostMessage[] {
    const messages: HostMessage[] = [{ type: "identify", model: this.name.uri }, ...this.reportMessages()];
    const { tradeOff } = this;
    if (tradeOff?.value.rows.length && !this.isStale(tradeOff))
      messages.push({ type: "tradeOff", ...tradeOff.value });
    if (!this.run) return this.failure ? [...messages, this.failure] : messages;
    const { kind, updates, progress } = this.run;
    messages.push({ type: "started", kind, file: this.name.file }, ...updates);
    return progress === undefined ? messages : [...messages, { type: "progress", text: progress }];
  }

  private change(input: Input): void {
    const wasStale = this.report && this.isStale(this.report);
    this.input = input;
    if (this.tradeOff && this.isStale(this.tradeOff)) this.tradeOff.cancellation.abort();
    if (this.report && this.isStale(this.report) !== wasStale)
      this.listener.post({ type: "stale", stale: !wasStale });
    this.listener.changed();
  }

  private receive(run: Run, update: RunUpdate): void {
    if (this.run !== run || run.cancellation.signal.aborted || update.type === "varyRows") return;
    this.listener.post(update);
    if (update.type === "progress") {
      run.progress = update.text;
      this.listener.changed();
    } else run.updates = [...run.updates, update].slice(-KEPT_UPDATES);
  }

  private finish(outcome: RunOutcome, { input, isDraft, slow }: Run): void {
    this.run = undefined;
    this.failure = outcome.type === "invalid" || outcome.type === "crashed" ? outcome : undefined;
    if (outcome.type === "report") {
      this.report = { value: outcome.report, input };
      if (outcome.solution) this.solution = { value: outcome.solution, input };
      this.dataFiles = outcome.dataFiles;
      const { report } = outcome;
      if (report.kind === "solve" && report.result.status === "optimal")
        this.answer = report.result.variables;
    }
    for (const message of outcome.type === "report" ? this.reportMessages() : [outcome])
      this.listener.post(message);
    // The window has a picture to draw, and a quick draft changes nothing else.
    if (!isDraft || slow) this.listener.changed();
  }

  private reportMessages(): HostMessage[] {
    if (!this.report) return [];
    const report: HostMessage = { type: "report", report: this.report.value };
    return this.isStale(this.report) ? [report, { type: "stale", stale: true }] : [report];
  }
}
