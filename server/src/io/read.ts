import { closeSync, openSync, readSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { FileError, FileTooLarge, IS_FOLDER, withFileErrors } from "./file-error";

const MEGABYTE = 2 ** 20;
const CHUNK_BYTES = 2 ** 16;

/** No more than this is read of a model, and of a data file. */
const MOST_MEGABYTES = { model: 32, data: 100 };

export function checkFileSize(bytes: number, most = MOST_MEGABYTES.model): void {
  if (bytes > most * MEGABYTE) throw new FileTooLarge(`it is larger than ${most} MB`);
}

/** Reads piece by piece, because a pipe or a device does not tell its size. Throws a FileError. */
export function readBytes(path: string, mostMegabytes?: number): Buffer {
  return withFileErrors(() => {
    const descriptor = openSync(path, "r");
    try {
      return readToEnd(descriptor, mostMegabytes);
    } finally {
      closeSync(descriptor);
    }
  });
}

/** Where a model in `baseFolder` finds the data file that it calls `name`. Either slash will do on any system. */
export function dataPath(baseFolder: string, name: string): string {
  return resolve(baseFolder, name.replaceAll("\\", "/"));
}

/**
 * The `readFile` that analysis needs for a model in `baseFolder`; it throws a FileError. While a file is unchanged
 * it gives the same array, by which analysis knows that it need not parse the file again.
 */
export function dataReader(baseFolder: string): (name: string) => Uint8Array {
  const lastRead = new Map<string, Buffer>();
  return (name) => {
    const bytes = readOrdinaryFile(dataPath(baseFolder, name));
    const last = lastRead.get(name);
    if (last?.equals(bytes)) return last;
    lastRead.set(name, bytes);
    return bytes;
  };
}

/** It changes whenever the file does. Take it before reading, so that a change during the reading counts. */
export function stampOf(path: string): string {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(path);
    return [ino, size, mtimeMs, ctimeMs].join();
  } catch {
    return "absent";
  }
}

/** A model may name a pipe or a terminal, which could keep the reader waiting for ever. */
function readOrdinaryFile(path: string): Buffer {
  const stats = withFileErrors(() => statSync(path));
  if (!stats.isFile()) throw new FileError(stats.isDirectory() ? IS_FOLDER : "it is not an ordinary file");
  checkFileSize(stats.size, MOST_MEGABYTES.data);
  return readBytes(path, MOST_MEGABYTES.data);
}

function readToEnd(descriptor: number, mostMegabytes?: number): Buffer {
  const chunks: Buffer[] = [];
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  for (let total = 0, count; (count = readSync(descriptor, chunk)) > 0;) {
    checkFileSize((total += count), mostMegabytes);
    chunks.push(Buffer.from(chunk.subarray(0, count)));
  }
  return Buffer.concat(chunks);
}
