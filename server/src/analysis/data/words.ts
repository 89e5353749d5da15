import { numeralOf, tidy } from "./numerals";

/** A `stamp` is a date or a time of day, and `missing` is what tools write where they have no number. */
export type Kind = "number" | "stamp" | "missing" | "empty" | "word";

const STAMP = /^\d{1,4}(?:[-/.]\d{1,2}[-/.]\d|:\d\d|-\d\d$|[- /]\p{L}{3,9}[- /]\d|-?[QW]\d)[^;|\t]*$/u;
const MISSING =
  /^(?:[-+]?(?:nan|inf(?:inity)?|∞)|n[./]?[ad]\.?|null|none|nil|missing|err(?:or)?|fail(?:ed)?|invalid|bad|ov(?:er)?(?:fl?|flow|load|range)|#n\/?[av]|#\S+[!?]|[<>] ?[\d.,]+|<lo[dq]|<na>|[?*]+|[-—.]{1,2})$/i;
const NANOAMPERE = "nA";

export function kindOf(cell: string): Kind {
  if (numeralOf(cell)) return "number";
  const text = tidy(cell);
  if (text === "") return "empty";
  if (STAMP.test(text)) return "stamp";
  return MISSING.test(text) && text !== NANOAMPERE ? "missing" : "word";
}

export const isValue = (kind: Kind) => kind === "number" || kind === "stamp";

const SYMBOL =
  /[fpnuµμmcdhkMGT]?(?:[msgAKNJWVCFSTHLlhdtBΩΩ]|Hz|Pa|bar|mol|rad|eV|Wh|Ah|dB\w?)|°\s?[CFK]?|[%‰$€£]/u;
const UNIT_NAME =
  /^(?:(?:milli|micro|centi|kilo)?(?:sec(?:ond)?|volt|amp(?:ere)?|ohm|watt|met(?:er|re)|gram)|min(?:ute)?|h(?:ou)?r|day|year|deg(?:ree)?s? ?[CFK]?|kelvin|celsius|count|pp[mb]|rpm|psi|in|ft|lb|a\.?u\.?|percent|unit)s?$/i;
const FACTOR = `(?:${SYMBOL.source})(?:\\^?-?\\d|[⁻¹²³]+)?`;
const UNIT = new RegExp(`^(?:[[(].*[\\])]|(?:1/)?${FACTOR}(?:[/*·. ]${FACTOR}){0,4})$`, "u");

export function isUnit(cell: string): boolean {
  return UNIT.test(tidy(cell)) || UNIT_NAME.test(tidy(cell));
}

const REMARK_MARK = /^\s*"?(?:#+|%+|\/\/|!)/;

/** `#N/A` is no remark but a bad cell. */
export function hasRemarkMark(row: string): boolean {
  return REMARK_MARK.test(row) && !/^\s*"?#(?:n\/?[av]\b|[A-Z/0]+[!?])/i.test(row);
}

/** Other marks can begin a label too, as in `#1` or `% yield`. */
export const isSurelyRemark = (row: string) => /^\s*"?#+(?:[\s,;|"]|$)/.test(row);

export const withoutRemarkMark = (row: string) => row.replace(/^(\s*"?)(?:#+|%+|\/\/|!) */, "$1");

const END = /^[^\p{L}\d]*(?:end|eof|eod|stop)(?:[^\p{L}]|of|data|$)|^\s*<\//iu;

export const isEndMarker = (row: string) => END.test(row) || isRule(row);

/** The name of a setting, as in `Rate: 100`. */
export const isSetting = (label: string) => /[:=]$/.test(label);

/** A line of dashes or the like, as under a header. */
export const isRule = (row: string) => /[-=_*`]{3}/.test(row) && !/[\p{L}\d]/u.test(row);

export const isTotal = (label: string) => /^(?:grand )?totals?:?$/i.test(tidy(label));

const STATISTIC =
  /^(?:(?:grand |sub)?totals?|sum(?:me)?|gesamt|mean|average|avg|median|mittel(?:wert)?|moyenne|s\.?d|st(?:andar)?d?\.?[ _]?(?:dev(?:iation)?|err(?:or)?|abw(?:eichung)?)?\.?(?<!st\.?)|sem|rsd|rms|variance)(?: value)?\.?(?: ?[([].*)?:?$/i;
const STATISTIC_OR_LABEL =
  /^(?:min(?:imum)?|max(?:imum)?|n|count|range|mode|var|se|cv|sigma|σ)\.?(?: ?[(%].*)?:?$/i;

export const isStatistic = (label: string) => STATISTIC.test(tidy(label));

/** `Max` and `N` name a statistic only beside others, or where no label belongs. */
export const mayBeStatistic = (label: string) => isStatistic(label) || STATISTIC_OR_LABEL.test(tidy(label));
