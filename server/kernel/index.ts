// All that the host can call. server/src/wasm/records.ts describes the operations.

export { mark, release } from "./arena";
export * from "./generated/entry";
export { blank } from "./vectors";
