import type { Call, Span } from "../../../../grammar/tree";
import type { ComplexArithmetic } from "./complex";
import type { ExpansionContext } from "./context";
import { byEntry } from "./operators";
import { Complex, imaginaryPartOf, isScalar, realPartOf, type Entry, type Value } from "./values";

type Rule<Argument> = (complex: ComplexArithmetic, z: Argument, span: Span) => Entry;

/** These take a real number for a complex one. */
const PARTS = new Map<string, Rule<Entry>>([
  ["re", (_, z) => realPartOf(z)],
  ["im", (_, z) => imaginaryPartOf(z)],
  ["conj", (complex, z) => complex.conjugate(z)],
  ["abs", (complex, z, span) => complex.modulus(z, span)],
  ["arg", (complex, z, span) => complex.argument(z, span)],
]);

const I = new Complex(0, 1);

const timesI = (complex: ComplexArithmetic, z: Entry, span: Span) =>
  complex.binary("*", I, z, span) as Complex;
const tan: Rule<Complex> = (complex, z, span) =>
  complex.binary("/", complex.sin(z, span), complex.cos(z, span), span);

/** sinh z = sin(iz)/i, and tanh likewise. */
function hyperbolic(circular: Rule<Complex>): Rule<Complex> {
  return (complex, z, span) =>
    complex.binary("/", circular(complex, timesI(complex, z, span), span), I, span);
}

function logarithm(logOfBase: number): Rule<Complex> {
  return (complex, z, span) => complex.binary("/", complex.log(z, span), logOfBase, span);
}

/** The principal branches. */
const CONTINUATIONS = new Map<string, Rule<Complex>>([
  ["exp", (complex, z, span) => complex.exp(z, span)],
  ["log", logarithm(1)],
  ["log2", logarithm(Math.LN2)],
  ["log10", logarithm(Math.LN10)],
  ["sqrt", (complex, z, span) => complex.binary("^", z, 0.5, span)],
  ["sin", (complex, z, span) => complex.sin(z, span)],
  ["cos", (complex, z, span) => complex.cos(z, span)],
  ["tan", tan],
  ["sinh", hyperbolic((complex, z, span) => complex.sin(z, span))],
  ["cosh", (complex, z, span) => complex.cos(timesI(complex, z, span), span)],
  ["tanh", hyperbolic(tan)],
]);

/** A built-in function of numbers, on each entry of its arguments. */
export function applyBuiltin(context: ExpansionContext, call: Call): Value {
  const name = context.table.meaningOf(call.name) as string;
  const values = call.arguments.map((argument) => context.value(argument));
  if (values.every(isScalar) && !PARTS.has(name)) return context.arithmetic.call(name, values, call);
  const operands = values.map((value, i) => ({ value, span: call.arguments[i] }));
  return byEntry(context, operands, (entries) => applyToEntries(context, name, entries, call));
}

function applyToEntries(context: ExpansionContext, name: string, entries: Entry[], call: Call): Entry {
  const { arithmetic, complex } = context;
  const [z] = entries;
  const special =
    PARTS.get(name)?.(complex, z, call) ??
    (z instanceof Complex ? CONTINUATIONS.get(name)?.(complex, z, call) : undefined);
  if (special !== undefined) return special;
  const given = entries.map((entry, i) =>
    context.real(entry, call.arguments[i], `An argument of \`${name}\``),
  );
  return arithmetic.call(name, given, call);
}
