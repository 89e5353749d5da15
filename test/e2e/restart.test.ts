import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { ARCH, copies } from "./models";
import { eventually, useWorkbench } from "./workbench/suite.mjs";

const useWindow = useWorkbench();

/** The language servers among this process's descendants, and so of this test's VS Code alone. */
function servers() {
  const rows = String(execFileSync("ps", ["-A", "-ww", "-o", "pid=,ppid=,args="]))
    .split("\n")
    .map((line) => line.trim().split(/\s+/));
  const family = new Set([String(process.pid)]);
  for (const parent of family) for (const [pid, ppid] of rows) if (ppid === parent) family.add(pid);
  const isServer = (row) => family.has(row[0]) && /sip-studio.*dist.server\.js/.test(row.join(" "));
  return rows.filter(isServer).map(([pid]) => Number(pid));
}

describe("a server that crashes", () => {
  let code;
  useWindow({ files: copies(ARCH, "arch") }, (window) => (code = window));

  test("comes back by itself four times, and then by SIP: Restart Server", async () => {
    await code.open("arch.sip");
    for (let crashes = 0, last; crashes < 5; crashes++) {
      await eventually(() => servers().filter((pid) => pid !== last)).toHaveLength(1);
      await code.lens("Run Solver").click();
      await code.reportDrawn(crashes + 1);
      process.kill((last = servers()[0]), "SIGKILL");
    }
    await code.notification("has crashed 5 times").waitFor();
    expect(servers()).toEqual([]);

    await code.command("SIP: Restart Server");
    await code.replace("8", "nothing ");
    await code.editor.locator(".squiggly-error").waitFor();
    await code.replace("nothing", "12");
    await code.command("SIP: Run Solver");
    await code.reportDrawn(6);
    expect(await code.objective()).toBeCloseTo(3, 7);
  });
});
