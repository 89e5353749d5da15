import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./project.mjs";

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;
const RULE = `\n\n${"-".repeat(78)}\n\n`;

/** The licences of the packages that put code into the bundles that esbuild's metafiles describe. */
export function thirdPartyNotices(metafiles) {
  const folders = metafiles
    .flatMap((metafile) => Object.values(metafile.outputs))
    .flatMap((output) => Object.entries(output.inputs))
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .flatMap(([path]) => PACKAGE_FOLDER.exec(path) ?? []);
  // The kernel holds parts of its compiler's standard library, and HiGHS is copied whole: esbuild sees neither.
  folders.push("node_modules/assemblyscript", "node_modules/highs");
  const notices = new Set([...new Set(folders)].map((folder) => noticeOf(join(ROOT, folder))));
  return `${["SIP Studio bundles the following packages.", ...[...notices].sort()].join(RULE)}\n`;
}

function noticeOf(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|notice|copying)/i.test(file))
    .map((file) => readFileSync(join(folder, file), "utf8").trim());
  if (texts.length === 0 && license === "MIT") texts.push(mitLicence(author?.name ?? author ?? name));
  return [`${name} ${version} (${license})`, ...texts].join("\n\n");
}

/** For a package that declares this licence but does not ship its text. */
function mitLicence(holder) {
  return readFileSync(join(ROOT, "LICENSE"), "utf8")
    .trim()
    .replace(/^Copyright .*/m, `Copyright (c) ${holder}`);
}
