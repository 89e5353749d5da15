// A bundle of its own, loaded only for `--report`.
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { VaryRow } from "../model/exploration";
import type { Frame, Result } from "../model/result";
import { buildReport, buildVaryReport, type Source } from "../report/build";
import { reportDocument } from "../report/document";
import type { Report } from "../report/report";
import type { LoadedModel } from "./source";

export { FrameLog } from "../report/build";

export function solvePage(loaded: LoadedModel, result: Result, frames: readonly Frame[]): string {
  return pageOf(buildReport(sourceOf(loaded), result, frames));
}

export function varyPage(loaded: LoadedModel, name: string, rows: VaryRow[]): string {
  return pageOf(buildVaryReport(sourceOf(loaded), name, rows));
}

function sourceOf({ source, analysis, model, set }: LoadedModel): Source {
  return { file: basename(source.name), model, tree: analysis.syntax, set };
}

function pageOf(report: Report): string {
  const asset = (name: string) => readFileSync(join(__dirname, name), "utf8");
  return reportDocument(report, { script: asset("page.js"), style: asset("page.css") });
}
