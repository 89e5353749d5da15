// Usage: node scripts/screenshots.mjs [MODEL.sip...] [--theme light|dark|contrast] [--height PIXELS] [--out FOLDER]
// Photographs solved models in a real VS Code. Without a model it makes the pictures of the README and the docs.
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { parseArgs } from "node:util";
import { startWorkbench } from "../test/e2e/workbench/index.mjs";
import { ROOT, runAsScript } from "./lib/project.mjs";
import { packageExtension } from "./package.mjs";

const THEMES = {
  light: "Default Light Modern",
  dark: "Default Dark Modern",
  contrast: "Default High Contrast",
};

const WINDOW = { width: 1366, height: 768 };
const IMAGES = join(ROOT, "docs", "images");

const example = (name) => ({ name, text: readFileSync(join(ROOT, "examples", name), "utf8") });

/** The first model of a page of the docs. */
const modelIn = (page) => /^```sip\n(.*?)^```/ms.exec(readFileSync(join(ROOT, page), "utf8"))[1];

const DOCS_SHOTS = [
  {
    name: "filter.sip",
    text: modelIn("docs/exploring.md"),
    moved: { edge: 0.18 },
    theme: "dark",
    image: join(IMAGES, "screenshot.png"),
  },
  { ...example("path-clearance.sip"), theme: "light", image: join(IMAGES, "route.png") },
];

async function photograph(workbench, { name, text, theme, moved = {}, image }, height) {
  const code = await workbench.open({
    files: { [name]: text },
    settings: { "workbench.colorTheme": THEMES[theme] },
    viewport: { ...WINDOW, height },
  });
  await code.open(name);
  await code.command("View: Close Primary Side Bar");
  await code.command("SIP: Run Solver");
  await code.reportDrawn();
  for (const [param, value] of Object.entries(moved)) {
    const count = await code.reportCount();
    const field = code.part("slider-value").and(code.report.getByLabel(param, { exact: true }));
    await field.fill(String(value));
    await field.blur();
    await code.reportDrawn(count + 1);
  }
  await code.lens(` · ${(await code.part("objective").textContent()).slice(0, 4)}`).waitFor();
  await code.page.screenshot({ path: image, animations: "disabled" });
  await code.page.context().close();
  console.log(image);
}

await runAsScript(import.meta.url, async () => {
  const { values, positionals } = parseArgs({
    options: {
      theme: { type: "string", default: "dark" },
      height: { type: "string", default: String(WINDOW.height) },
      out: { type: "string", default: "." },
    },
    allowPositionals: true,
  });
  const { theme, height, out } = values;
  if (!Object.hasOwn(THEMES, theme)) throw new Error(`The themes are ${Object.keys(THEMES).join(", ")}.`);
  const shots = positionals.map((model) => ({
    name: basename(model),
    text: readFileSync(model),
    theme,
    image: join(out, `${basename(model, ".sip")}-${theme}.png`),
  }));

  const vsix = process.env.SIP_VSIX ?? (await packageExtension());
  const workbench = await startWorkbench({ vsix });
  try {
    for (const shot of shots.length > 0 ? shots : DOCS_SHOTS)
      await photograph(workbench, shot, Number(height));
  } finally {
    await workbench.stop();
  }
});
