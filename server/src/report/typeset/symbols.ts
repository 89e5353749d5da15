import { applied, bracket } from "./brackets";

/** An argument of a call, set for each place that it may have in a symbol. */
export interface Argument {
  readonly plain: string;
  /** For a subscript or an exponent. */
  readonly small: string;
  /** In brackets, unless it is a single symbol. */
  readonly whole: string;
}

interface BookForm {
  /** The letter that it takes. Where the model has a name like that, the function is spelled out. */
  readonly letter?: string;
  /** Whether it reads as several factors or terms, and so needs brackets under an exponent. */
  readonly isCompound?: true;
  readonly set: (...given: Argument[]) => string;
}

const TRANSPOSED = "^{\\mathsf{T}}";

const fenced = (left: string, right: string): BookForm => ({
  set: (x) => bracket(x.plain, `\\${left} `, `\\${right} `),
});

const indexed = (letter: string): BookForm => ({
  letter,
  set: (order, t) => applied(`${letter}_{${order.small}}`, [t.plain]),
});

const root: BookForm = { set: (x) => `\\sqrt{${x.plain}}` };
const norm: BookForm = { set: (v, p?) => fenced("lVert", "rVert").set(v) + (p ? `_{${p.small}}` : "") };

/** The built-ins that a book writes with a symbol of their own. */
export const BOOK_FORMS: ReadonlyMap<string, BookForm> = new Map<string, BookForm>([
  ["sqrt", root],
  ["√", root],
  ["cbrt", { set: (x) => `\\sqrt[3]{${x.plain}}` }],
  ["hypot", { set: (...sides) => `\\sqrt{${sides.map(({ whole }) => `{${whole}}^{2}`).join(" + ")}}` }],
  ["abs", fenced("lvert", "rvert")],
  ["floor", fenced("lfloor", "rfloor")],
  ["ceil", fenced("lceil", "rceil")],
  ["norm", norm],
  ["‖", norm],
  ["conj", { set: (z) => `\\overline{${z.plain}}` }],
  ["transpose", { isCompound: true, set: (a) => `{${a.whole}}${TRANSPOSED}` }],
  ["dot", { isCompound: true, set: (u, v) => `{${u.whole}}${TRANSPOSED} ${v.whole}` }],
  ["factorial", { isCompound: true, set: (n) => `${n.whole}!` }],
  ["binomial", { set: (n, k) => `\\binom{${n.plain}}{${k.plain}}` }],
  ["mod", { set: (a, b) => bracket(`${a.whole} \\bmod ${b.whole}`) }],
  ["expm1", { set: (x) => bracket(`${applied("\\exp", [x.plain])} - 1`) }],
  ["log1p", { set: (x) => applied("\\log", [`1 + ${x.plain.startsWith("-") ? x.whole : x.plain}`]) }],
  ["gamma", { letter: "Γ", set: (x) => applied("\\Gamma", [x.plain]) }],
  [
    "lgamma",
    {
      letter: "Γ",
      isCompound: true,
      set: (x) => `\\log ${bracket(applied("\\Gamma", [x.plain]), "\\lvert ", "\\rvert ")}`,
    },
  ],
  ["chebyshev", indexed("T")],
  ["legendre", indexed("P")],
  ["besselj", indexed("J")],
  ["besseli", indexed("I")],
  ["bernstein", { letter: "B", set: (n, k, t) => applied(`B_{${k.small},${n.small}}`, [t.plain]) }],
  [
    "bspline",
    {
      set: (c, degree, t) => applied(`\\operatorname{spline}_{${degree.small}}`, [`${c.plain}; ${t.plain}`]),
    },
  ],
  [
    "diff",
    {
      isCompound: true,
      set: (e, t, order?) => {
        const power = order ? `^{${order.small}}` : "";
        return `\\frac{\\partial${power} ${e.whole}}{\\partial {${t.plain}}${power}}`;
      },
    },
  ],
  [
    "if",
    {
      set: (test, then, otherwise) =>
        `\\begin{cases} ${then.plain} & \\text{if } ${test.plain} \\\\ ${otherwise.plain} & \\text{otherwise} \\end{cases}`,
    },
  ],
]);
