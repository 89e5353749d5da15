export type Mark = "." | ",";

/** A cell that is a number, with what it shows of the file's habits. */
export interface Numeral {
  readonly value: number;
  readonly decimalMark?: Mark;
  readonly groupMark?: Mark;
  /** For `1,234` and `1.234`: the mark that may group thousands instead, and the value if it does. */
  readonly doubt?: { readonly mark: Mark; readonly grouped: number };
}

const PLAIN = /^[-+]?(?:\d+(?:(\.|,(?=\d))\d*)?|([.,])\d+)(?:[eE][-+]?\d+)?$/;
/** Fortran's exponent, as in `1.5D+00`. A label such as `3d6` has neither a point nor a sign. */
const FORTRAN_EXPONENT = /(?<=\.\d{0,40})[dD](?=[-+]?\d+$)|[dD](?=[-+]\d+$)/;
const DOUBTFUL = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = /^([-+]?[1-9]\d{0,2}([.,' ])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,])(\d*))?$/;

const isMark = (character: string | undefined): character is Mark => character === "." || character === ",";

/** Without invisible characters and outer blanks, and with typographic digits, signs and spaces made plain. */
export function tidy(cell: string): string {
  if (!/[\x80-\uffff]/.test(cell)) return cell.trim();
  // NFKC would turn 10² into 102.
  const widths = cell.normalize("NFC").replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"));
  return widths
    .replace(/\p{Cf}/gu, "")
    .replace(/\s/g, " ")
    .replace(/[−–]/g, "-")
    .replaceAll("’", "'")
    .trim();
}

export function numeralOf(cell: string): Numeral | undefined {
  const text = tidy(cell);
  const plain = PLAIN.exec(text) ?? PLAIN.exec(text.replace(FORTRAN_EXPONENT, "e"));
  if (plain) {
    const mark = plain[1] ?? plain[2];
    const value = Number(mark === "," ? plain[0].replace(",", ".") : plain[0]);
    if (!isMark(mark)) return { value };
    return DOUBTFUL.test(text)
      ? { value, doubt: { mark, grouped: Number(text.replace(mark, "")) } }
      : { value, decimalMark: mark };
  }
  const [, whole, group, decimal, fraction] = GROUPED.exec(text) ?? [];
  if (whole === undefined) return undefined;
  const value = Number(`${whole.replaceAll(group, "")}.${fraction ?? ""}`);
  return {
    value,
    decimalMark: isMark(decimal) ? decimal : undefined,
    groupMark: isMark(group) ? group : undefined,
  };
}

/** What stands around a doubtful number: the file's separator, and the whole numbers of its own column. */
interface Setting {
  readonly separator: string;
  readonly hasWholes: boolean;
  readonly hasHundreds: boolean;
}

/** Settles the mark of `1,234` or `1.234` by how the table's other numbers use their marks. */
export function settle(
  mark: Mark,
  { decimal, group, doubtful }: Habits,
  { separator, hasWholes, hasHundreds }: Setting,
): "decimal" | "grouped" | "likely decimal" | "open" {
  const other = mark === "." ? "," : ".";
  if (decimal.has(mark)) return group.has(mark) ? "open" : "decimal";
  if (group.has(mark)) return "grouped";
  if (separator === other && mark === ".") return "decimal";
  if (decimal.has(other) || doubtful.has(other)) return "open";
  // Semicolons are the separator of countries that write a decimal comma.
  if (separator === ";" && mark === ".") return hasWholes ? "open" : "likely decimal";
  if (separator !== ";" && mark === ",") return "open";
  return hasHundreds ? "likely decimal" : "decimal";
}

export type Habits = Record<"decimal" | "group" | "doubtful", Set<Mark | undefined>>;

export function habitsOf(rows: readonly (readonly string[])[]): Habits {
  const habits: Habits = { decimal: new Set(), group: new Set(), doubtful: new Set() };
  for (const row of rows) {
    for (const cell of row) {
      const numeral = numeralOf(cell);
      habits.decimal.add(numeral?.decimalMark);
      habits.group.add(numeral?.groupMark);
      habits.doubtful.add(numeral?.doubt?.mark);
    }
  }
  return habits;
}
