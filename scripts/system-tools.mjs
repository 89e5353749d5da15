// Finds the programs that the editor tests need, and installs Debian's where that is ours to do.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import path from "node:path";

const MAC_CHROME = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";

/** The path of the Chromium or Chrome that drives the editor. `CHROMIUM` names another. */
export function ensureChromium() {
  const commands = ["chromium", "chromium-browser", "google-chrome", MAC_CHROME];
  return process.env.CHROMIUM ?? ensureTool(commands, "chromium");
}

/** The path of ripgrep, with which VS Code looks for files. */
export function ensureRipgrep() {
  return ensureTool(["rg"], "ripgrep");
}

/** The path of Wine, which runs Node for Windows. */
export function ensureWine() {
  return ensureTool(["wine"], "wine wine64");
}

function ensureTool(commands, debianPackage) {
  const find = () => commands.map(findOnPath).find(Boolean);
  if (!find() && process.getuid?.() === 0 && findOnPath("apt-get")) installWithApt(debianPackage);
  const found = find();
  if (found) return found;
  throw new Error(
    `${commands[0]} is not on PATH. Install it (on Debian: sudo apt-get install ${debianPackage}) and try again.`,
  );
}

export function findOnPath(command) {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  return folders.map((folder) => path.resolve(folder, command)).find((file) => existsSync(file));
}

function installWithApt(debianPackage) {
  console.error(`Installing Debian's ${debianPackage}...`);
  const waitForLock = ["-o", "DPkg::Lock::Timeout=300"];
  const options = {
    stdio: ["ignore", "ignore", "inherit"],
    env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" },
  };
  spawnSync("apt-get", [...waitForLock, "update"], options);
  spawnSync(
    "apt-get",
    [...waitForLock, "install", "-y", "--no-install-recommends", ...debianPackage.split(" ")],
    options,
  );
}
