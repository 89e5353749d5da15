// The jobs behind the report's sliders and buttons, other than a solve.
import type { ReadFile } from "../../analysis";
import { codeOf } from "../../library/code";
import { load } from "../../library/parametric";
import { valuesAlong, varyParam } from "../../library/vary";
import type { VaryRow } from "../../model/exploration";
import { resolveOptions } from "../../model/options";
import { solveModel } from "../../solver";
import type {
  CodeOutcome,
  CodeParams,
  EditOutcome,
  ParamEditParams,
  VaryOutcome,
  VaryParams,
} from "./protocol";
import type { RunContext } from "./run";
import { BAD_MODEL, refusal } from "./start-edits";

export function performVary({ text, set, name, settings }: VaryParams, context: RunContext): VaryOutcome {
  const { readFile, send, isCancelled } = context;
  const loaded = load(text, { set, readFile });
  if (!loaded.model) return BAD_MODEL;
  const slider = loaded.model.sliders.find((slider) => slider.name === name);
  if (!slider) return noSlider(name);
  // The curve needs no variables, and a large model has many.
  const light = (row: VaryRow) => ({ ...row, variables: {} });
  const rows = varyParam(
    loaded,
    name,
    valuesAlong(slider),
    ({ model }) => solveModel(model, resolveOptions(settings, model.options), { isCancelled }),
    { onRow: (row) => send({ type: "varyRows", rows: [light(row)] }), isCancelled },
  );
  return { type: "varied", rows: rows.filter(({ status }) => status !== "cancelled").map(light) };
}

export function exportedCode(
  { text, set, result, language, file }: CodeParams,
  readFile: ReadFile,
): CodeOutcome {
  const loaded = load(text, { set, readFile });
  if (!loaded.model) return BAD_MODEL;
  const exported = codeOf(loaded, result, language, file);
  return exported ? { type: "code", ...exported } : refusal(`There is nothing to export. ${result.message}`);
}

/** The edits that give params the values of their sliders. */
export function paramEdits({ text, set }: ParamEditParams, readFile?: ReadFile): EditOutcome {
  const { model, analysis } = load(text, { set, readFile });
  if (!model) return BAD_MODEL;
  const edits = [];
  for (const [name, value] of Object.entries(set)) {
    const statement = analysis.symbols.find(
      (symbol) => symbol.kind === "param" && symbol.name === name,
    )?.statement;
    if (statement?.kind !== "param" || !statement.range) return noSlider(name);
    const { start, end } = statement.value;
    edits.push({ start, end, text: String(value) });
  }
  return { type: "edits", edits };
}

function noSlider(name: string) {
  return refusal(`The model no longer has a slider for ${name}. Run the solver again.`);
}
