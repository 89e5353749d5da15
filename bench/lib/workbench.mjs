import { ensureCodeServer } from "../../scripts/code-server.mjs";
import { packageExtension } from "../../scripts/package.mjs";
import { ensureChromium } from "../../scripts/system-tools.mjs";
import { startWorkbench } from "../../test/e2e/workbench/index.mjs";

/** The one figure that `measure` takes in a real VS Code. It is skipped where there can be none. */
export async function inWorkbench(name, measure) {
  try {
    ensureChromium();
    ensureCodeServer();
  } catch (error) {
    return [{ name, skipped: error.message }];
  }
  const workbench = await startWorkbench({ vsix: process.env.SIP_VSIX ?? (await packageExtension()) });
  try {
    return [{ name, ...(await measure(workbench)) }];
  } finally {
    await workbench.stop();
  }
}
