import type { Highs } from "highs";

/** What scripts/lib/highs.mjs writes. */
interface Runtime {
  readonly bytes: string;
  start(settings: { compiled: WebAssembly.Module }): Highs;
}

// WebAssembly's memory never shrinks, so an instance that has grown beyond this is let go.
const MOST_KEPT_BYTES = 1 << 27;

let compiled: WebAssembly.Module | undefined;
let shared: Highs | undefined;

/** This thread's HiGHS. Its megabytes are read only now, so that models without it start no slower. */
export function loadHighs(): Highs {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- An import would be eager or asynchronous.
  const runtime = require("./runtime.cjs") as Runtime;
  compiled ??= new WebAssembly.Module(Buffer.from(runtime.bytes, "base64"));
  return (shared ??= runtime.start({ compiled }));
}

/** The next program gets a new instance if this one has crashed or grown large. Those that use it keep it. */
export function releaseHighs(highs: Highs, hasCrashed: boolean): void {
  if (shared === highs && (hasCrashed || highs.memoryBytes > MOST_KEPT_BYTES)) shared = undefined;
}
