import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { DataWatcher } from "../../client/data-watcher";
import { stampOf } from "../../server/src/io";
import { folderWith } from "../cli/harness";

test("a change between the run's reading and the start of the watch is noticed, once", () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const path = join(folderWith({ "d.csv": "y\n7\n" }), "d.csv");
  const read = [{ path, stamp: stampOf(path) }];
  writeFileSync(path, "y\n11\n");
  const onChange = vi.fn();
  const watcher = new DataWatcher(onChange);
  for (const files of [read, read, [{ path, stamp: stampOf(path) }]]) {
    watcher.watch(files);
    vi.advanceTimersByTime(2000);
    expect(onChange).toHaveBeenCalledTimes(1);
  }
});
