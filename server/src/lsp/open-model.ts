import { join } from "node:path";
import { Worker } from "node:worker_threads";
import type { Diagnostic } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { diagnosticsOf, openDocument, type Document, type Expansion } from "../editor";
import { readerOf, type DataAccess } from "./data-access";
import { DataFolder } from "./data-folder";
import type { ExpanderInput } from "./expander";
import { contained, logFault, type Log } from "./faults";

/** Long enough for the requests that follow a keystroke to be answered first, and too short to notice. */
const DIAGNOSTICS_DELAY_MS = 30;

/** Longer than the time between two keystrokes, so that no thread is started for a text that is about to change. */
const EXPANSION_DELAY_MS = 300;

/**
 * One open document. It is analysed at most once per change, when first needed. What is too costly to expand
 * between keystrokes is expanded in a thread, which the next change ends.
 */
export class OpenModel {
  private readonly data: DataFolder | undefined;
  private current: Document | undefined;
  private timer: NodeJS.Timeout | undefined;
  private expander: Worker | undefined;

  constructor(
    private readonly source: TextDocument,
    readonly access: DataAccess,
    private readonly publish: (diagnostics: Diagnostic[]) => void,
    private readonly log: Log,
  ) {
    const { folder } = access;
    this.data = folder === undefined ? undefined : new DataFolder(folder, () => this.refresh());
  }

  document(): Document {
    if (!this.current) {
      const data = this.data ?? { read: readerOf(this.access), list: () => [] };
      this.current = openDocument(this.source.uri, this.source.getText(), data);
      this.data?.watchOnly(this.current.analysis.files.map(({ path }) => path));
    }
    return this.current;
  }

  /** The text has changed, or the data that it reads. */
  refresh(): void {
    this.stopWork();
    this.current = undefined;
    this.after(DIAGNOSTICS_DELAY_MS, () => this.check());
  }

  close(): void {
    this.stopWork();
    this.data?.close();
  }

  private check(): void {
    const document = this.document();
    this.publish(diagnosticsOf(document));
    if (!document.analysis.complete) this.after(EXPANSION_DELAY_MS, () => this.expand(document));
  }

  private expand(document: Document): void {
    const workerData: ExpanderInput = { text: document.source.getText(), access: this.access };
    this.expander = new Worker(join(__dirname, "expander.js"), { workerData });
    this.expander.on("error", (error) => logFault(this.log, error));
    this.expander.on("message", (expansion: Expansion) => {
      if (this.current !== document) return;
      const expanded = (this.current = { ...document, expansion });
      contained(this.log, () => this.publish(diagnosticsOf(expanded)));
    });
  }

  private after(delay: number, work: () => void): void {
    this.timer = setTimeout(() => contained(this.log, work), delay);
  }

  private stopWork(): void {
    clearTimeout(this.timer);
    void this.expander?.terminate();
    this.expander = undefined;
  }
}
