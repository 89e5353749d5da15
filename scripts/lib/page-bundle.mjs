import { readFile } from "node:fs/promises";

/** The KaTeX fonts that a typeset model can call for. The others would triple the style sheet. */
const NEEDED_FONT =
  /fonts\/KaTeX_(Main-(Regular|Italic|Bold)|Math-Italic|(AMS|SansSerif|Size\d)-Regular)\.woff2/;

function withNeededSource(rule) {
  const [file] = NEEDED_FONT.exec(rule) ?? [];
  return file ? rule.replace(/src:[^;}]*/, `src:url(${file})`) : "";
}

const dropUnneededFonts = {
  name: "drop-unneeded-fonts",
  setup(build) {
    build.onLoad({ filter: /katex\.min\.css$/ }, async ({ path }) => ({
      contents: (await readFile(path, "utf8")).replace(/@font-face\{[^}]*\}/g, withNeededSource),
      loader: "css",
    }));
  },
};

/** The esbuild options that make `page.js` and `page.css`. Paths are relative to the project's root. */
export const pageBundle = {
  entryPoints: { page: "media/main.ts" },
  bundle: true,
  minify: true,
  format: "iife",
  platform: "browser",
  target: "es2022",
  loader: { ".woff2": "dataurl" },
  plugins: [dropUnneededFonts],
};
