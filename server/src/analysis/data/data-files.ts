import { quote } from "../../../../grammar/problem";
import { decode } from "../decode";
import { LIMITS } from "../limits";
import type { Column } from "./columns";
import { DataFault } from "./data-fault";
import { DataFile } from "./data-file";

/** Gives the bytes of the file at a path as the model spells it, or throws an Error that says why not. */
export type ReadFile = (path: string) => Uint8Array;

/** An editor analyses after every key. As long as it hands over the same bytes, they are parsed once. */
const parsedFiles = new WeakMap<Uint8Array, DataFile>();

/** The starts of a zip archive and of an older Office document. */
const WORKBOOK_SIGNATURES = [
  [0x50, 0x4b, 3, 4],
  [0xd0, 0xcf, 0x11, 0xe0],
];

/** The data files of one analysis. Each is read at most once. */
export class DataFiles {
  private readonly contents = new Map<string, Uint8Array | DataFault>();
  private readonly charged = new Set<string>();
  private readonly firstColumns = new Map<string, Column>();

  constructor(private readonly readFile: ReadFile | undefined) {}

  /** `charge` hears of the work, in bytes, before it is done. */
  column(path: string, key: string | number, charge: (bytes: number) => void): Column {
    const bytes = this.bytesOf(path);
    if (bytes instanceof DataFault) throw bytes;
    if (!this.charged.has(path)) charge(bytes.length);
    this.charged.add(path);
    const file = parse(bytes);
    charge(file.sheet.rows.length);
    const column = file.column(key, quote(path));
    this.checkInStep(path, column);
    return column;
  }

  /** None where the file cannot be read. */
  columnNames(path: string): string[] {
    const bytes = this.bytesOf(path);
    return bytes instanceof DataFault ? [] : parse(bytes).columnNames();
  }

  /** Entry i of each column of a file must come from the same row. */
  private checkInStep(path: string, column: Column): void {
    const other = this.firstColumns.get(path) ?? column;
    this.firstColumns.set(path, other);
    const [mine, theirs] = [column.table, other.table];
    const advice = "Give each by its heading, in quotes.";
    if (mine.rows[0] !== theirs.rows[0])
      throw new DataFault(
        "bad-data",
        `In ${quote(path)}, column ${column.name} begins at row ${mine.rows[0] + 1}, but column ${other.name} at row ${theirs.rows[0] + 1}. ${advice}`,
      );
    if (mine.grid.layout.width !== theirs.grid.layout.width || mine.rows.length !== theirs.rows.length)
      throw new DataFault(
        "bad-data",
        `In ${quote(path)}, columns ${other.name} and ${column.name} do not share one table from row ${mine.rows[0] + 1} on. Put \`# \` before any title, or a header above the numbers.`,
      );
  }

  private bytesOf(path: string): Uint8Array | DataFault {
    const known = this.contents.get(path) ?? this.read(path);
    this.contents.set(path, known);
    return known;
  }

  private read(path: string): Uint8Array | DataFault {
    const refusal = (reason: string) =>
      new DataFault("unreadable-file", `Cannot read ${quote(path)}: ${reason.replace(/\.$/, "")}.`);
    if (!this.readFile) return refusal("no folder was given to read data from");
    try {
      const bytes = this.readFile(path);
      if (bytes.length > LIMITS.dataBytes) return refusal(`it is larger than ${LIMITS.dataBytes / 1e6} MB`);
      const isWorkbook = WORKBOOK_SIGNATURES.some((signature) =>
        signature.every((byte, i) => bytes[i] === byte),
      );
      return isWorkbook ? refusal("it is a workbook or an archive; save the sheet as CSV") : bytes;
    } catch (thrown) {
      return refusal(thrown instanceof Error ? thrown.message : String(thrown));
    }
  }
}

function parse(bytes: Uint8Array): DataFile {
  const parsed = parsedFiles.get(bytes) ?? new DataFile(decode(bytes).text);
  parsedFiles.set(bytes, parsed);
  return parsed;
}
