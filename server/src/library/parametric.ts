import { analyze, type Analysis, type AnalysisOptions } from "../analysis";
import type { Model } from "../model/model";

/** A model with what it was made from, so that it can be made again with other values of its params. */
export interface Parametric {
  readonly model: Model;
  readonly analysis: Analysis;
  readonly input: AnalysisOptions;
}

/** `model` is absent where the text has errors. */
export type Loaded = Parametric | (Omit<Parametric, "model"> & { readonly model?: undefined });

export function load(text: string, input: AnalysisOptions, shouldStop?: () => boolean): Loaded {
  const { set, readFile, maxSteps } = input;
  const analysis = analyze(text, { set, readFile, maxSteps, shouldStop });
  return { model: analysis.model, analysis, input };
}

export function withParams({ analysis, input }: Loaded, set: AnalysisOptions["set"]): Loaded {
  return load(analysis.syntax.text, { ...input, set: { ...input.set, ...set } });
}
