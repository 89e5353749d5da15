import type { ComplexValue, IndexValue, IndexValues } from "../model/result";

/** Stands for a number that is infinite, undefined or beside the point. */
export const NO_NUMBER = "–";

/** The significant digits shown of an objective or a variable. */
export const VALUE_DIGITS = 10;

/** The significant digits shown of a violation, a bound or a step, whose size alone matters. */
export const SIZE_DIGITS = 2;

/** A number to at most `digits` significant digits, in a form that a model could hold. */
export function formatNumber(value: number | null, digits = 6): string {
  if (value === null || !Number.isFinite(value)) return NO_NUMBER;
  if (value === 0) return "0";
  const [mantissa, exponentText] = value.toExponential(digits - 1).split("e");
  const exponent = Number(exponentText);
  const isPlain = exponent >= -3 && exponent < Math.max(digits, 4);
  return isPlain ? String(Number(`${mantissa}e${exponent}`)) : `${Number(mantissa)}e${exponent}`;
}

/** Like `formatNumber`, but a whole number keeps all its digits. */
export function formatValue(value: number | null, digits = 6): string {
  const text = formatNumber(value, digits);
  if (value === null || !Number.isSafeInteger(value)) return text;
  return Math.abs(value) < 1e9 || Number(text) !== value ? String(value + 0) : text;
}

/** Like `formatNumber`, but rounded up or down, so that a proved bound is still true as shown. */
export function formatBound(value: number, direction: "up" | "down", digits = SIZE_DIGITS): string {
  const sign = direction === "up" ? 1 : -1;
  const nearest = Number(value.toPrecision(digits));
  if (sign * nearest >= sign * value) return formatNumber(nearest, digits);
  const lastPlace = 10 ** (Number(value.toExponential().split("e")[1]) - digits + 1);
  return formatNumber(nearest + sign * lastPlace, digits);
}

/** `1.5 - 2i`, with each part as `write` gives it. */
export function formatComplex({ re, im }: ComplexValue, write: (part: number) => string = String): string {
  const imaginary = write(im);
  return `${write(re)} ${imaginary.startsWith("-") ? `- ${imaginary.slice(1)}` : `+ ${imaginary}`}i`;
}

export function withoutNoise(value: number, noise: number): number {
  return Math.abs(value) <= noise ? 0 : value;
}

export function formatSeconds(seconds: number): string {
  if (seconds < 0.9995) return `${formatNumber(seconds * 1000, seconds < 0.01 ? 2 : 3)} ms`;
  const whole = Math.round(seconds);
  return whole < 120 ? `${formatNumber(seconds, 3)} s` : `${Math.floor(whole / 60)} min ${whole % 60} s`;
}

/** `j = 2, t = 0.5`. */
export function formatPoint(at: Readonly<IndexValues>, digits = 6): string {
  return Object.entries(at)
    .map(([name, value]) => `${name} = ${formatIndex(value, digits)}`)
    .join(", ");
}

const MOST_ENTRIES = 4;

/** Of a long array, only the first entries. */
export function formatIndex(value: IndexValue, digits = 6): string {
  if (typeof value === "string") return value === "inf" ? "∞" : "−∞";
  if (!Array.isArray(value)) return Number.isSafeInteger(value) ? String(value) : formatNumber(value, digits);
  const most = Array.isArray(value[0]) ? 1 : MOST_ENTRIES;
  const first = value.slice(0, most).map((entry) => formatIndex(entry, Math.min(digits, MOST_ENTRIES)));
  return `[${first.join(", ")}${value.length > most ? ", …" : ""}]`;
}

/** The numbers in an index's value, in order. */
export function coordinatesOf(value: IndexValue): number[] {
  if (Array.isArray(value)) return value.flatMap(coordinatesOf);
  return [value === "inf" ? Infinity : value === "-inf" ? -Infinity : value];
}

export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** `1 point`, `1,200 points`. */
export function countOf(count: number, one: string, many = `${one}s`): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}
