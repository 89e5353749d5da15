import { parentPort, workerData } from "node:worker_threads";
import { expandFully } from "../editor/document";
import { readerOf, type DataAccess } from "./data-access";

/** This thread expands one costly model, answers with an `Expansion`, and ends. */
export interface ExpanderInput {
  readonly text: string;
  readonly access: DataAccess;
}

const { text, access }: ExpanderInput = workerData;
parentPort?.postMessage(expandFully(text, readerOf(access)));
