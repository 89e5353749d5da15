import type { ChartAxis, Compression } from "../../server/src/report/charts/chart";
import { compress, expand, placeText } from "../../server/src/report/charts/scales";
import { isNoise } from "../../server/src/report/charts/thin";
import { formatNumber } from "../../server/src/report/numbers";

export type Interval = [number, number];

export const FONT_SIZE = 11;

/** About the width of a character at that size, in pixels. */
export const LETTER_WIDTH = 6.7;

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

export interface Ticks {
  ticks: number[];
  tickFormat: (value: number) => string;
}

/** An interval with some width, whatever the data. */
export function widen([low, high]: Interval, isLog = false): Interval {
  if (!(low <= high)) return isLog ? [1, 10] : [0, 1];
  if (!isNoise([low, high])) return [low, high];
  const margin = isNoise([0, Math.abs(high)]) ? 1 : Math.abs(high) / 10;
  return [low - margin, high + margin];
}

/** The round number nearest to a `count`th of the interval. */
export function roundStep([low, high]: Interval, count: number): number {
  const rough = (high - low) / Math.max(count, 1);
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * ([1, 2, 5].find((factor) => rough <= 1.5 * factor * power) ?? 10);
}

function multiplesIn([low, high]: Interval, step: number): number[] {
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
}

/** Writes multiples of `step` with just the digits that tell them apart. */
export function tickWriter([low, high]: Interval, step: number): Ticks["tickFormat"] {
  const size = Math.max(Math.abs(low), Math.abs(high), step);
  const digits = Math.floor(Math.log10(size)) - Math.floor(Math.log10(step)) + 1;
  const places = Math.max(-Math.floor(Math.log10(step)), 0);
  // The largest tick decides the notation for them all.
  const isPlain = size >= 1e-3 && size < 1e5;
  const write = (value: number) =>
    isPlain ? value.toFixed(places) : formatNumber(value, Math.min(digits, 15));
  return (value) => (value === 0 ? "0" : write(value).replaceAll("-", "−"));
}

export function ticksOf(
  { log, whole, zeroAt, compression }: Partial<ChartAxis>,
  domain: Interval,
  count: number,
): Ticks {
  if (compression) return compressedTicks(compression, domain, count);
  if (log) return logTicks(domain, count, zeroAt);
  const step = Math.max(roundStep(domain, count), whole ? 1 : 0);
  return { ticks: multiplesIn(domain, step), tickFormat: tickWriter(domain, step) };
}

/** Round values of the index, about evenly spaced, and infinity. */
function compressedTicks(compression: Compression, [low, high]: Interval, count: number): Ticks {
  const steps = 2 * Math.max(Math.round(count / 2), 1);
  const gap = (high - low) / steps;
  const ticks = Array.from({ length: steps + 1 }, (_, i) => {
    const place = i === steps ? high : low + i * gap;
    if (Math.abs(place) >= 1) return place;
    const step = roundStep([expand(place - gap / 4, compression), expand(place + gap / 4, compression)], 1);
    return compress(step * Math.round(expand(place, compression) / step), compression);
  });
  const tickFormat = (place: number) => placeText(place, compression).replaceAll("-", "−");
  return { ticks: [...new Set(ticks)].filter((place) => place >= low && place <= high), tickFormat };
}

function logTicks([low, high]: Interval, count: number, zeroAt?: number): Ticks {
  const decades: Interval = [Math.log10(low), Math.log10(high)];
  if (zeroAt === undefined && decades[1] - decades[0] < 1) return ticksOf({}, [low, high], count);
  const step = Math.max(1, Math.round(roundStep(decades, count)));
  const clear = zeroAt === undefined ? 0 : step * 0.6;
  const powers = multiplesIn([decades[0] + clear, decades[1]], step).map((exponent) =>
    Number(`1e${exponent}`),
  );
  return {
    ticks: zeroAt === undefined ? powers : [zeroAt, ...powers],
    tickFormat: (value) => (value === zeroAt ? "0" : powerOfTen(Math.round(Math.log10(value)))),
  };
}

function powerOfTen(exponent: number): string {
  if (exponent === 0 || exponent === 1) return String(10 ** exponent);
  return `10${[...String(exponent)].map((sign) => SUPERSCRIPTS[Number(sign)] ?? "⁻").join("")}`;
}

/** Fewer ticks where their labels are long. */
export function horizontalTicks(axis: Partial<ChartAxis>, domain: Interval, width: number): Ticks {
  const usual = ticksOf(axis, domain, width / 80);
  return ticksOf(axis, domain, width / Math.max(80, 2 * labelWidth(usual)));
}

export function labelWidth({ ticks, tickFormat }: Ticks): number {
  return LETTER_WIDTH * Math.max(1, ...ticks.map((tick) => tickFormat(tick).length));
}
