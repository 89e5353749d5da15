import { InvalidArgumentError, Option } from "commander";
import { DEFAULT_OPTIONS, isOptionName, OPTION_SPECS, optionFault, type OptionName } from "../model/options";
import type { ComplexValue, VariableValue } from "../model/result";
import type { Variation } from "./protocol";

const MOST_STEPS = 100_000;

const NUMBER = /^[+-]?((\d+\.?\d*|\.\d+)(e[+-]?\d+)?|inf)$/i;
/** Up to the sign that is not an exponent's, and from there up to the `i`. */
const COMPLEX = /^(.*?[^e])??([+-]?(?:[\d.]+(?:e[+-]?\d+)?)?)[ij]$/i;

/** A flag for each of the solver's options. None has a default, for that would beat the model's own choice. */
export function optionFlags(): Option[] {
  return Object.keys(OPTION_SPECS)
    .filter(isOptionName)
    .flatMap((name) => {
      const { help, type } = OPTION_SPECS[name];
      const fallback = DEFAULT_OPTIONS[name] === undefined ? "" : ` (default: ${DEFAULT_OPTIONS[name]})`;
      const flag = new Option(`--${name} ${placeholder(name)}`, help + fallback);
      flag.argParser((text) => parseOption(name, text));
      return type === "boolean" ? [flag, new Option(`--no-${name}`, `The same as --${name} false.`)] : [flag];
    });
}

/** The value of `--certify` is optional, so the parser would take a file's name that follows for it. */
export function spellOutSwitches(args: readonly string[]): string[] {
  const isSwitch = (name: string) => isOptionName(name) && OPTION_SPECS[name].type === "boolean";
  const precedesFile = (at: number) => /^-$|[./\\]/.test(args[at + 1] ?? "");
  return args.map((arg, at) =>
    arg.startsWith("--") && isSwitch(arg.slice(2)) && precedesFile(at) ? `${arg}=true` : arg,
  );
}

export function parseLevels(text: string): unknown[] {
  return text.split(",").map((level) => parseOption("q", level.trim()));
}

export function parseReportPath(path: string): string {
  // Such a name is the next flag or the model, taken because the report's own name was left out.
  if (/^-|^$|\.sip$/i.test(path))
    throw new InvalidArgumentError("Name the page to write, such as report.html.");
  return path;
}

export function addSetting(
  text: string,
  earlier?: Record<string, VariableValue>,
): Record<string, VariableValue> {
  const [, name, written] = /^\s*([^=\s]+)\s*=(.*)$/s.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError("Write NAME=VALUE, such as n=8.");
  const value = parseParamValue(written);
  if (value === undefined)
    throw new InvalidArgumentError("The value must be a number or a list, such as 2.5, 1+2i or [1,2.5].");
  return { ...earlier, [name]: value };
}

/** `n=4,8`, `n=4..12`, `edge=[0.1,0.3]`, or a name alone. */
export function parseVariation(text: string, earlier?: Variation): Variation {
  if (earlier) throw new InvalidArgumentError("Only one param varies at a time. Fix the others with --set.");
  const [, name, written] = /^\s*([^=\s]+)\s*(?:=(.*))?$/s.exec(text) ?? [];
  if (name !== undefined && written === undefined) return { name };
  const interval = /^\s*\[(.*)\]\s*$/s.exec(written ?? "")?.[1];
  const isList = interval === undefined && !written?.includes("..");
  const parts = interval?.split(",") ?? written?.split(isList ? "," : "..") ?? [""];
  const values = parts.map((part) => parseNumber(part.trim()) ?? NaN);
  if (!values.every(Number.isFinite) || (!isList && values.length !== 2))
    throw new InvalidArgumentError(
      'Write a list, a range or an interval: n=4,8,16 or n=4..12 or "w=[0.1,0.3]".',
    );
  if (isList) return { name, values };
  const isWhole = interval === undefined && values.every(Number.isInteger);
  return { name, range: { low: values[0], high: values[1], isWhole } };
}

export function parseSteps(text: string): number {
  const steps = parseNumber(text) ?? NaN;
  if (Number.isInteger(steps) && steps >= 1 && steps <= MOST_STEPS) return steps;
  throw new InvalidArgumentError(`Give a whole number from 1 to ${MOST_STEPS}.`);
}

function placeholder(name: OptionName): string {
  const spec = OPTION_SPECS[name];
  if (spec.type === "boolean") return "[true|false]";
  return spec.type === "choice" ? `<${Object.keys(spec.choices).join("|")}>` : `<${spec.type}>`;
}

function parseOption(name: OptionName, text: string): unknown {
  const value = text === "true" || text === "false" ? text === "true" : (parseNumber(text) ?? text);
  const fault = optionFault(name, value);
  if (fault) throw new InvalidArgumentError(`The option ${fault}.`);
  return value;
}

/** `Number` alone would read an empty text as 0. */
function parseNumber(text: string): number | undefined {
  const plain = text.replaceAll("−", "-");
  return NUMBER.test(plain) ? Number(plain.replace(/inf/i, "Infinity")) : undefined;
}

/** `1.2+0.9i`, `-2j` or `1-i`. */
function parseComplex(text: string): ComplexValue | undefined {
  const [, real, imaginary] = COMPLEX.exec(text.replaceAll("−", "-")) ?? [];
  if (imaginary === undefined || (real !== undefined && !/^[+-]/.test(imaginary))) return undefined;
  const [re = NaN, im = NaN] = [real ?? "0", imaginary.replace(/^[+-]?$/, "$&1")].map(parseNumber);
  return Number.isFinite(re) && Number.isFinite(im) ? { re, im } : undefined;
}

/** JSON reads the brackets and commas; each number passes through it as a string, since `.5` is not JSON. */
function parseParamValue(text: string): VariableValue | undefined {
  const quoted = text
    .replace(/(?<=[\d.])\s*([-+−])\s*(?=[\d.ij])/g, "$1")
    .replace(/[^\s,[\]]+/g, (word) => JSON.stringify(word));
  let allNumbers = true;
  try {
    const value: VariableValue = JSON.parse(quoted, (_, item: unknown) => {
      const parsed = typeof item === "string" ? (parseNumber(item) ?? parseComplex(item)) : item;
      allNumbers &&= parsed !== undefined;
      return parsed;
    });
    return allNumbers ? value : undefined;
  } catch {
    return undefined;
  }
}
