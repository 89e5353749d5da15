const TALL = /\\(frac|sum|prod|int|binom|sqrt|begin|max_|min_)/;

/** Stretching brackets cannot be broken across lines, so they are kept for what is tall. */
export function bracket(tex: string, open = "(", close = ")"): string {
  return TALL.test(tex) ? `\\left${open}${tex}\\right${close}` : `${open}${tex}${close}`;
}

export function applied(name: string, texts: readonly string[]): string {
  return `${name}\\mathopen{}${bracket(texts.join(", "))}\\mathclose{}`;
}
