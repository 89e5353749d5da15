import { runVary } from "../../library/run";
import { faultOfVarying, valuesAlong } from "../../library/vary";
import type { VaryRow } from "../../model/exploration";
import { varyText } from "../../report/terminal";
import type { Context } from "../context";
import { printable } from "../diagnostics";
import { EXIT, type VaryCommand } from "../protocol";
import { loadModel, refuseModel, writeReport } from "../source";

export async function vary(command: VaryCommand, context: Context): Promise<number> {
  const { files, over, steps, json, report, options } = command;
  const { name } = over;
  const loaded = loadModel(files[0], command, context);
  if (!loaded) return EXIT.badCall;
  const faults = faultOfVarying(loaded, name);
  if (faults.length > 0) return refuseModel(loaded.source, faults, json, context);
  const range = over.range ?? loaded.model.sliders.find((slider) => slider.name === name);
  const values = over.values ?? (range && valuesAlong(range, steps));
  if (!values) {
    context.tell(`${name} has no range in the model. Give its values, as in --over "${name}=[0,1]".`);
    return EXIT.badCall;
  }

  let done = 0;
  const announce = () => context.progress(`${name} = ${values[done]} (${++done} of ${values.length})`);
  const onRow = () => done < values.length && announce();
  announce();
  const { isCancelled } = context;
  const rows = runVary(loaded, { ...options, over: name, values, onRow, isCancelled });
  if (json) context.printJson(rows);
  else context.print([varyText(name, rows), ...failures(name, rows)].join("\n"));

  const isSolved = rows.length === values.length && rows.every(({ status }) => status === "optimal");
  const status = isSolved ? EXIT.success : EXIT.unsuccessful;
  if (report === undefined) return status;
  const { varyPage } = await import("../report-page");
  return Math.max(status, writeReport(report, files[0], varyPage(loaded, name, rows), context));
}

/** The table has room only for their status. */
function failures(name: string, rows: readonly VaryRow[]): string[] {
  const failed = rows.find(({ status }) => status === "failed");
  return failed ? ["", printable(`At ${name} = ${failed.value}: ${failed.message}`)] : [];
}
