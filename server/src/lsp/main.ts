import { createConnection } from "vscode-languageserver/node";
import { startServer } from "./server";

// The connection takes its transport from the command line: --node-ipc or --stdio.
startServer((options) => createConnection(options));
