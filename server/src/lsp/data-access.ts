import type { ReadFile } from "../analysis";
import { dataReader } from "../io";

/** The folder against which a model's paths resolve, or why it may read nothing. It can pass between threads. */
export type DataAccess =
  | { readonly folder: string; readonly refusal?: undefined }
  | { readonly folder?: undefined; readonly refusal: string };

export function readerOf({ folder, refusal }: DataAccess): ReadFile {
  if (folder !== undefined) return dataReader(folder);
  return () => {
    throw new Error(refusal);
  };
}
