import { copyOf, vectorOf } from "../expression/buffers";
import { KERNEL_BYTES } from "./bytes";
import { importsFor, type Address, type Caller, type Host } from "./host";
import type { Operations } from "./records";

type Operation = keyof Operations;
type Argument = number | ArrayLike<number>;

// WebAssembly's memory never shrinks, so a kernel that has grown beyond this is let go.
const MOST_KEPT_BYTES = 1 << 27;

// Below this many numbers, a loop copies faster than a view can be made.
const LONG = 40;

let compiled: WebAssembly.Module | undefined;
let shared: Kernel<Operation> | undefined;
let isLeaving = false;

/** The kernel cannot run here, or not on a problem of this size. */
export class KernelFault extends Error {
  constructor(
    readonly code: "no-webassembly" | "out-of-memory",
    message: string,
  ) {
    super(message);
  }
}

/** Runs an operation in this thread's kernel. */
export function operate(caller: Caller, operation: Operation, given: readonly Argument[]): Float64Array {
  const kernel = (shared ??= startKernel());
  try {
    return kernel.operate(caller, operation, given);
  } catch (error) {
    // The allocator has no other way to say that it is full.
    if (!(error instanceof WebAssembly.RuntimeError && error.message === "unreachable")) throw error;
    const advice = "use fewer variables or constraints, or a smaller q";
    throw new KernelFault(
      "out-of-memory",
      `The solver ran out of memory, of which it has at most 4 GB; ${advice}.`,
    );
  } finally {
    if (kernel.bytes > MOST_KEPT_BYTES && !isLeaving) letGo();
  }
}

/** Not before the solve has ended, since fresh memory is slow. */
function letGo(): void {
  isLeaving = true;
  queueMicrotask(() => ([shared, isLeaving] = [undefined, false]));
}

function startKernel(): Kernel<Operation> {
  try {
    return new Kernel((compiled ??= new WebAssembly.Module(Buffer.from(KERNEL_BYTES, "base64"))));
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    const advice =
      "run Node without --jitless, and under a limit on virtual memory with --disable-wasm-trap-handler";
    throw new KernelFault(
      "no-webassembly",
      `The solver needs WebAssembly, which did not start (${cause}); ${advice}.`,
    );
  }
}

interface Stack {
  readonly memory: WebAssembly.Memory;
  mark(): Address;
  release(marked: Address): void;
  blank(length: number): Address;
}

/** Compiled AssemblyScript. Its memory is a stack, so a callback may begin one operation inside another. */
export class Kernel<Name extends string> implements Host {
  caller: Caller = { tables: [] };
  private readonly exports: Stack & Record<Name, (...passed: number[]) => Address>;
  private doubles = new Float64Array(0);
  private words = new Uint32Array(0);

  constructor(module: WebAssembly.Module) {
    const { exports } = new WebAssembly.Instance(module, { host: importsFor(this) });
    this.exports = { ...exports } as unknown as Kernel<Name>["exports"];
  }

  get bytes(): number {
    return this.exports.memory.buffer.byteLength;
  }

  /** Copies the vectors in and the reply out. */
  operate(caller: Caller, operation: Name, given: readonly Argument[]): Float64Array {
    const { exports, caller: outer } = this;
    const marked = exports.mark();
    this.caller = caller;
    try {
      const passed: number[] = [];
      for (let k = 0; k < given.length; k++) {
        const argument = given[k];
        passed.push(typeof argument === "number" ? argument : this.put(argument));
      }
      return this.copy(exports[operation](...passed));
    } finally {
      this.caller = outer;
      exports.release(marked);
    }
  }

  view(vector: Address): Float64Array {
    const length = this.lengthOf(vector);
    return this.doubles.subarray(vector >>> 3, (vector >>> 3) + length);
  }

  copy(vector: Address): Float64Array {
    const length = this.lengthOf(vector);
    return length < LONG ? copyOf(this.doubles, vector >>> 3, length) : vectorOf(this.view(vector));
  }

  /** AssemblyScript keeps an array's size in bytes just before it. */
  private lengthOf(vector: Address): number {
    this.cover(vector, 0);
    const length = this.words[(vector >>> 2) - 1] >>> 3;
    this.cover(vector, length);
    return length;
  }

  private put(entries: ArrayLike<number>): Address {
    const vector = this.exports.blank(entries.length);
    this.cover(vector, entries.length);
    this.doubles.set(entries, vector >>> 3);
    return vector;
  }

  /** Growing the memory leaves the views from before too short. */
  private cover(vector: Address, length: number): void {
    if ((vector >>> 3) + length <= this.doubles.length) return;
    const { buffer } = this.exports.memory;
    this.doubles = new Float64Array(buffer);
    this.words = new Uint32Array(buffer);
  }
}
