import { tableByName, type BuiltinName, type PublicName } from "../names";
import { bsplineMember, gegenbauerMember } from "./bases";
import type { Builtin } from "./builtin";
import { ELEMENTARY } from "./elementary";
import { besselMember, INTERNAL, polygammaMember, sincMember, SPECIAL } from "./special";

export type { Builtin, BuiltinName };

export const BUILTINS = tableByName<Builtin>(
  { ...ELEMENTARY, ...SPECIAL, ...INTERNAL },
  {
    gegenbauer: gegenbauerMember,
    bspline: bsplineMember,
    besselj: (order) => besselMember("besselj", order),
    besseli: (order) => besselMember("besseli", order),
    polygamma: polygammaMember,
    sinc: sincMember,
  },
);

export const PUBLIC_NAMES = Object.keys({ ...ELEMENTARY, ...SPECIAL }) as readonly PublicName[];

const numbered = [BUILTINS.cos, BUILTINS.sin, BUILTINS.exp, BUILTINS.sqrt];
const numbers = new Map(numbered.map((builtin, number) => [builtin, number]));

/** By the numbers that a tape calls them by. The first four are the kernel's `DirectCall`s. */
export const NUMBERED_BUILTINS: readonly Builtin[] = numbered;

export function numberOfBuiltin(name: BuiltinName): number {
  const builtin = BUILTINS[name];
  let number = numbers.get(builtin);
  if (number === undefined) numbers.set(builtin, (number = numbered.push(builtin) - 1));
  return number;
}

export function isBuiltinName(name: string): name is BuiltinName {
  return Object.hasOwn(BUILTINS, name);
}
