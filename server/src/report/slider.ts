import { clamp } from "./charts/scales";
import type { SliderOutline } from "./report";

/** A range with at least this ratio of its ends is travelled in equal ratios. */
const LOGARITHMIC_FROM = 1000;

/** A track has at least this many round values. */
const FEWEST_STOPS = 200;

/** How the thumb's position and the param's value correspond. */
export interface Track {
  min: number;
  max: number;
  step: number | "any";
  positionOf(value: number): number;
  /** A number with few digits, fit to be written into the model. */
  valueAt(position: number): number;
}

export function trackOf({ low, high, isWhole }: Pick<SliderOutline, "low" | "high" | "isWhole">): Track {
  if (isWhole) return { min: low, max: high, step: 1, positionOf: Number, valueAt: Math.round };
  const isLog = low > 0 && high >= LOGARITHMIC_FROM * low;
  const positionOf = (value: number) => (isLog ? Math.log10(Math.max(value, low)) : value);
  const [min, max] = [low, high].map(positionOf);
  const exponent = Math.floor(Math.log10((high - low) / FEWEST_STOPS));
  const rounded = (position: number) =>
    Number(isLog ? (10 ** position).toPrecision(3) : `${Math.round(position / 10 ** exponent)}e${exponent}`);
  const valueAt = (position: number) =>
    position <= min ? low : position >= max ? high : clamp(rounded(position), low, high);
  return { min, max, step: "any", positionOf, valueAt };
}
