import { FileError } from "../io";
import type { Diagnostic } from "../model/model";
import { describeDiagnostics, printable } from "./diagnostics";
import { EXIT, type Job, type WorkerMessage } from "./protocol";

/** A command's way to the terminal, from inside the worker. */
export class Context {
  constructor(
    private readonly job: Job,
    private readonly send: (message: WorkerMessage) => void,
  ) {}

  get input(): Uint8Array {
    return this.job.input ?? new Uint8Array();
  }

  readonly isCancelled = (): boolean => Atomics.load(this.job.cancelled, 0) !== 0;

  readonly progress = (text: string): void => this.send({ kind: "progress", text });

  /** A line of the result. */
  print(text: string): void {
    this.printBytes(`${text}\n`);
  }

  printBytes(data: string | Uint8Array): void {
    this.send({ kind: "stdout", data });
  }

  printJson(value: unknown): void {
    this.print(JSON.stringify(value, null, 2));
  }

  showDiagnostics(file: { name: string; text: string }, diagnostics: readonly Diagnostic[]): void {
    if (diagnostics.length === 0) return;
    this.send({ kind: "stderr", data: describeDiagnostics(file, diagnostics, this.job.colours) });
  }

  /** A line for the user that is no part of the result. */
  tell(message: string): void {
    this.send({ kind: "stderr", data: `${printable(`sip: ${message}`)}\n` });
  }

  /** Tells why a file could not be used, and gives the exit status. Any other error is thrown on. */
  refuse(verb: string, path: string, error: unknown): number {
    if (!(error instanceof FileError)) throw error;
    this.tell(`cannot ${verb} ${path}: ${error.message}`);
    return EXIT.badCall;
  }

  /** Goes on after a bad file, and gives the worst of the exit statuses. */
  forEachFile(paths: readonly string[], work: (path: string) => number): number {
    let worst: number = EXIT.success;
    for (const path of paths) {
      if (this.isCancelled()) return EXIT.interrupted;
      worst = Math.max(worst, work(path));
    }
    return worst;
  }
}
