/** The built-ins that a model calls by these very names. */
export type PublicName =
  | `${"" | "a"}${"sin" | "cos" | "tan"}${"" | "h"}`
  | `log${"" | "2" | "10" | "1p"}`
  | "exp"
  | "expm1"
  | "sqrt"
  | "cbrt"
  | "abs"
  | "erf"
  | "erfc"
  | "sinc"
  | "gamma"
  | "lgamma"
  | "floor"
  | "ceil"
  | "round";

export type PlainName = PublicName | "softplus" | "lncosh" | "uncertainty";

/** Functions of one argument that differ in some whole parameters. */
export type Family = "gegenbauer" | "bspline" | "besselj" | "besseli" | "polygamma" | "sinc";

/** A member of a family has its parameters in its name, as in `besselj 2`. */
export type BuiltinName = PlainName | `${Family} ${string}`;

export function memberName(family: Family, ...parameters: number[]): BuiltinName {
  return `${family} ${parameters.join(" ")}`;
}

/** A table with an entry for every name. That of a family's member is made when it is first looked up. */
export function tableByName<Entry>(
  plain: Record<PlainName, Entry>,
  families: Record<Family, (...parameters: number[]) => Entry>,
): Readonly<Record<BuiltinName, Entry>> {
  // As the prototype, the proxy hears only of the names that are missing, and slows no other look-up.
  const maker = new Proxy(families, {
    get(_, name, table: object) {
      const [family, ...parameters] = String(name).split(" ");
      if (parameters.length === 0) return undefined;
      const value = families[family as Family](...parameters.map(Number));
      Object.defineProperty(table, name, { value });
      return value;
    },
  });
  return Object.setPrototypeOf({ ...plain }, maker) as Record<BuiltinName, Entry>;
}
