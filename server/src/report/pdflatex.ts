// pdflatex stops at most characters beyond ASCII. What stands in for them here needs no package.

const SYMBOLS = new Map(
  [
    "ϑ \\vartheta, ϖ \\varpi, ϱ \\varrho, ς \\varsigma, ϰ \\kappa, ℓ \\ell, ℏ \\hbar, ħ \\hbar, ℵ \\aleph, ∂ \\partial",
    "α \\alpha, ε \\varepsilon, η \\eta, ι \\iota, υ \\upsilon, ω \\omega, Ω \\Omega",
    "… \\ldots, × \\times, · \\cdot, − -, ± \\pm, ∞ \\infty, ° ^\\circ",
  ]
    .flatMap((line) => line.split(", "))
    .map((entry) => [entry[0], `$${entry.slice(2)}$`]),
);

/** TeX has no commands for the Greek letters that look like Latin ones. */
const LOOKALIKES = { greek: "ΑΒΕΖΗΙΚΜΝΟΡΤΧο", latin: "ABEZHIKMNOPTXo" };

/** The default font has these. */
const KNOWN_LETTERS = "ßæÆœŒøØłŁı";

/** By combining mark. The default font has no ogonek, so a cedilla stands in. */
const ACCENTS = new Map(
  [..."\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030A\u030B\u030C\u0323\u0327\u0328"].map(
    (mark, i) => [mark, "`'^~=u.\"rHvdcc"[i]],
  ),
);

/** The AMS's Cyrillic font comes with every TeX. Each string starts at the given position in it. */
const CYRILLIC_FONT = "\\DeclareFontFamily{U}{wncy}{}\\DeclareFontShape{U}{wncy}{m}{n}{<->wncyr10}{}";
const CYRILLIC = new Map(
  Object.entries({
    0: "ЊЉЏЭІЄЂЋњљџэієђћЮЖЙЁѴѲЅЯюжйёѵѳѕя",
    65: "АБЦДЕФГХИЈКЛМНОПЧРСТУВЩШЫЗ",
    94: "ЬЪ",
    97: "абцдефгхијклмнопчрстувщшыз",
    126: "ьъ",
  }).flatMap(([first, letters]) => [...letters].map((letter, i) => [letter, Number(first) + i] as const)),
);

/** LaTeX whose characters beyond ASCII all stand in text, made fit for pdflatex. Its first line is a comment. */
export function forPdflatex(tex: string): string {
  const written = tex.replace(/(\p{Script=Cyrillic}+)|\P{ASCII}/gu, (letters, isCyrillic) =>
    isCyrillic ? cyrillicTex(letters) : characterTex(letters),
  );
  return written.includes("{wncy}") ? written.replace("\n", `\n${CYRILLIC_FONT}\n`) : written;
}

function cyrillicTex(word: string): string {
  // The font would join letters such as т and с into another.
  const letters = [...word].map(characterTex).join("{}");
  return [...word].every((letter) => CYRILLIC.has(letter.normalize("NFD")[0]))
    ? `{\\usefont{U}{wncy}{m}{n}${letters}}`
    : [...word].map((letter) => (CYRILLIC.has(letter) ? cyrillicTex(letter) : codeOf(letter))).join("");
}

function characterTex(character: string): string {
  if (/^[a-z\d]$/i.test(character) || KNOWN_LETTERS.includes(character)) return character;
  const position = CYRILLIC.get(character);
  if (position !== undefined) return `\\symbol{${position}}`;
  const known = SYMBOLS.get(character) ?? LOOKALIKES.latin[LOOKALIKES.greek.indexOf(character)];
  if (known) return known;
  const [base, ...marks] = character.normalize("NFKD");
  if (base === character || !marks.every((mark) => ACCENTS.has(mark))) return codeOf(character);
  return marks.reduce((tex, mark) => `\\${ACCENTS.get(mark)}{${tex}}`, characterTex(base));
}

function codeOf(character: string): string {
  return `{\\rmfamily[U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}]}`;
}
