import * as fs from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { decode } from "../../server/src/analysis/decode";
import { dataReader, encode, writeFileAtomically } from "../../server/src/io";
import { folderWith } from "./harness";

vi.mock("node:fs", { spy: true });

describe("writing", () => {
  test("a disk that fills up leaves the old file and no draft", () => {
    const folder = folderWith({ "m.sip": "old" });
    vi.mocked(fs.writeFileSync).mockImplementationOnce((descriptor) => {
      fs.writeSync(descriptor, "ne");
      throw Object.assign(new Error("write"), { code: "ENOSPC" });
    });
    expect(() => writeFileAtomically(join(folder, "m.sip"), "new")).toThrow("the disk is full");
    expect(fs.readFileSync(join(folder, "m.sip"), "utf8")).toBe("old");
    expect(fs.readdirSync(folder)).toEqual(["m.sip"]);
  });

  test("a link to a file that is not there yet stays a link", () => {
    const folder = folderWith();
    fs.symlinkSync("real.html", join(folder, "link.html"));
    writeFileAtomically(join(folder, "link.html"), "new");
    expect(fs.readFileSync(join(folder, "real.html"), "utf8")).toBe("new");
  });

  test("a folder and a loop of links are refused", () => {
    const folder = folderWith();
    fs.symlinkSync("loop", join(folder, "loop"));
    expect(() => writeFileAtomically(folder, "")).toThrow("it is a folder");
    expect(() => writeFileAtomically(join(folder, "loop"), "")).toThrow("its links form a loop");
  });
});

describe("reading data", () => {
  test("gives the same array until the file changes", () => {
    const folder = folderWith({ "d.csv": "1" });
    const read = dataReader(folder);
    expect(read("d.csv")).toBe(read("d.csv"));
    fs.writeFileSync(join(folder, "d.csv"), "2");
    expect(String(read("d.csv"))).toBe("2");
  });

  test("says why it cannot", () => {
    const folder = folderWith({ "big.csv": "" });
    fs.truncateSync(join(folder, "big.csv"), 2 ** 27);
    const read = dataReader(folder);
    expect(() => read("absent.csv")).toThrow("there is no such file or folder");
    expect(() => read("")).toThrow("it is a folder");
    expect(() => read("a\0b")).toThrow("not a valid file name");
    expect(() => read("big.csv")).toThrow("larger than 100 MB");
  });
});

describe("Windows-1252", () => {
  test("every byte survives decoding and encoding", () => {
    const bytes = Buffer.from(Array.from({ length: 255 }, (_, i) => i + 1));
    expect(encode(decode(bytes))).toEqual(bytes);
  });

  test("gives way to UTF-8 rather than lose a character", () => {
    expect(String(encode({ text: "é ω", encoding: "windows-1252", hasMark: false }))).toBe("é ω");
  });
});
