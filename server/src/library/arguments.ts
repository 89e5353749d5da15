// A caller in JavaScript has no compiler to catch a misspelt option, and ignoring one would change the answer.
import { LANGUAGES } from "../model/exploration";
import { isOptionName, OPTION_SPECS, optionFault } from "../model/options";

/** Says why a value will not do, or gives undefined where it will. */
type Rule = (value: unknown) => string | undefined;
type Rules = ReadonlyMap<string, Rule>;

export const MODEL_OPTIONS: Rules = new Map<string, Rule>([
  ["set", (value) => (isSettings(value) ? undefined : "set must map names to numbers or lists of numbers")],
  ["baseFolder", (value) => (typeof value === "string" ? undefined : "baseFolder must be a path")],
]);

const RUN_OPTIONS: Rules = new Map([
  ...Object.keys(OPTION_SPECS)
    .filter(isOptionName)
    .map((name): [string, Rule] => [name, (value) => optionFault(name, value)]),
  ...MODEL_OPTIONS,
  functionRule("onRow"),
  functionRule("isCancelled"),
]);

export const SOLVE_OPTIONS: Rules = new Map([...RUN_OPTIONS, functionRule("onBound")]);

export const SWEEP_OPTIONS: Rules = new Map([...RUN_OPTIONS, ["q", levelsFault]]);

export const VARY_OPTIONS: Rules = new Map([
  ...RUN_OPTIONS,
  ["over", (value) => (typeof value === "string" ? undefined : "over must name a param")],
  ["values", (value) => (isNumbers(value) ? undefined : "values must be a list of finite numbers")],
]);

export const EXPORT_OPTIONS: Rules = new Map([...SOLVE_OPTIONS, ["to", languageFault]]);

const REQUIRED = ["over", "values", "to"];

/** Throws a TypeError that names the first fault. An option that is undefined counts as absent. */
export function checkArguments(source: unknown, options: unknown, rules: Rules): void {
  if (typeof source !== "string" && !hasTag(source, "Uint8Array"))
    throw new TypeError("The model must be its text or its bytes.");
  if (!hasTag(options, "Object")) throw new TypeError("The options must be an object.");
  for (const name of [...Object.keys(options), ...REQUIRED.filter((name) => rules.has(name))]) {
    const value: unknown = options[name as keyof typeof options];
    const rule = rules.get(name);
    if (!rule) throw new TypeError(`There is no option "${name}". Use ${[...rules.keys()].join(", ")}.`);
    const fault = value === undefined && !REQUIRED.includes(name) ? undefined : rule(value);
    if (fault) throw new TypeError(`The option ${fault}.`);
  }
}

function functionRule(name: string): [string, Rule] {
  return [name, (value) => (typeof value === "function" ? undefined : `${name} must be a function`)];
}

function levelsFault(value: unknown): string | undefined {
  const levels: unknown[] = Array.isArray(value) ? [...value] : [value];
  if (levels.length === 0) return "q must hold at least one level";
  return levels.map((level) => optionFault("q", level)).find(Boolean);
}

function languageFault(value: unknown): string | undefined {
  const names = Object.keys(LANGUAGES);
  return names.includes(value as string) ? undefined : `to must be one of ${names.join(", ")}`;
}

function isNumbers(value: unknown): boolean {
  return Array.isArray(value) && [...value].every(Number.isFinite);
}

function isSettings(value: unknown): boolean {
  return hasTag(value, "Object") && Object.values(value).every(isParamValue);
}

function isParamValue(value: unknown): boolean {
  if (Array.isArray(value)) return value.every(isParamValue);
  if (!hasTag(value, "Object")) return typeof value === "number" && !Number.isNaN(value);
  return Object.keys(value).sort().join() === "im,re" && Object.values(value).every(Number.isFinite);
}

/** Unlike `instanceof`, this also knows values from another realm, such as a test runner's sandbox. */
function hasTag(value: unknown, tag: string): value is object {
  return Object.prototype.toString.call(value) === `[object ${tag}]`;
}
