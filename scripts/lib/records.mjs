// Writes both sides of the kernel's boundary from its one description, server/src/wasm/records.ts.
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ROOT } from "./project.mjs";

const DESCRIPTION = join(ROOT, "server", "src", "wasm", "records.ts");

/** Per plain type: its name in the kernel, and the methods of `Reader` and `Writer` that carry it. */
const PLAIN = {
  number: { kernel: "f64", read: "number", write: "number" },
  Integer: { kernel: "i32", read: "integer", write: "number" },
  boolean: { kernel: "bool", read: "flag", write: "flag" },
  Vector: { kernel: "Vector", read: "counted", write: "counted" },
  TapeCode: { kernel: "Tape", read: "tape", write: "tape" },
};

export function ensureRecords() {
  const description = parse(readFileSync(DESCRIPTION, "utf8"));
  save("server/kernel/generated/records.ts", kernelRecords(description));
  save("server/kernel/generated/entry.ts", kernelEntry(description));
  save("server/src/wasm/generated/calls.ts", hostCalls(description));
}

function parse(source) {
  const text = source.replace(/\/\*[^]*?\*\/|\/\/.*/g, "");
  const fieldsOf = (body) =>
    [...body.matchAll(/(\w+)(\??): ([\w<>[\]]+)/g)].map(([, name, mark, type]) => ({
      name,
      type: type + mark,
    }));
  const { Operations, ...bodies } = Object.fromEntries(
    [...text.matchAll(/interface (\w+) \{([^}]*)\}/g)].map(([, name, body]) => [name, body]),
  );
  const records = Object.entries(bodies).map(([name, body]) => ({ name, fields: fieldsOf(body) }));
  const operations = [...Operations.matchAll(/(\w+)\(([^)]*)\): (\w+)/g)].map(([, name, list, reply]) => ({
    name,
    parameters: fieldsOf(list),
    reply,
  }));
  const enums = /import type \{(.*)\}/.exec(text)[1].match(/\w+/g);
  const fields = [...records.flatMap(({ fields }) => fields), ...operations.flatMap((o) => o.parameters)];
  const withInner = (type) => (innerOf(type) ? [type, ...withInner(innerOf(type))] : []);
  const compounds = [...new Set(fields.flatMap(({ type }) => withInner(type)))];
  const plain = (type) => (enums.includes(type) ? { ...PLAIN.Integer, kernel: type } : PLAIN[type]);
  const read = (type) => (plain(type) ? `reader.${plain(type).read}()` : `read${nameOf(type)}(reader)`);
  const write = (type, value, writer = "writer") =>
    plain(type) ? `${writer}.${plain(type).write}(${value})` : `write${nameOf(type)}(${writer}, ${value})`;
  const decode = (type, vector) => read(type).replace("reader", `new Reader(${vector})`);
  const encode = (type, value) => `${write(type, value, "new Writer()")}.finish()`;
  return { records, operations, enums, compounds, plain, read, write, decode, encode };
}

/** Of a list or an optional field. */
const innerOf = (type) => /^(.*)(\[\]|\?)$/.exec(type)?.[1];
const encodedIn = (type) => /^Encoded<(\w+)>$/.exec(type)?.[1];
const nameOf = (type) => type.replaceAll("[]", "List").replace("?", "OrNone");
const listed = (items, each) => items.map(each).join(", ");

/** The reader and the writer of each record, list and optional field, in the language of one side. */
function codecs({ records, compounds, read, write }, { typeOf, none, build }) {
  const pair = (type, reading, writing) => `
export function read${nameOf(type)}(reader: Reader): ${typeOf(type)} {
  ${reading}
}
export function write${nameOf(type)}(writer: Writer, value: ${typeOf(type)}): Writer {
  ${writing}
  return writer;
}`;
  const record = ({ name, fields }) =>
    pair(
      name,
      `return ${build(name, fields)};`,
      fields.map((field) => `${write(field.type, `value.${field.name}`)};`).join("\n  "),
    );
  const optional = (type, inner) =>
    pair(
      type,
      `return reader.flag() ? ${read(inner)} : ${none};`,
      `writer.flag(value !== ${none});\n  if (value) ${write(inner, "value")};`,
    );
  const list = (type, inner) =>
    pair(
      type,
      `const list = new Array<${typeOf(inner)}>(reader.integer());
  for (let k = 0; k < list.length; k++) list[k] = ${read(inner)};
  return list;`,
      `writer.number(value.length);\n  for (let k = 0; k < value.length; k++) ${write(inner, "value[k]")};`,
    );
  const compound = (type) => (type.endsWith("?") ? optional : list)(type, innerOf(type));
  return [...records.map(record), ...compounds.map(compound)].join("");
}

function kernelRecords(description) {
  const { records, enums, plain, read } = description;
  const typeOf = (type) =>
    type.replace(/\w+/, (name) => (plain(name) ? plain(name).kernel : name)).replace("?", " | null");
  const classOf = ({ name, fields }) => `export class ${name} {
  constructor(${listed(fields, (field) => `public ${field.name}: ${typeOf(field.type)}`)}) {}
}`;
  const build = (name, fields) => `new ${name}(${listed(fields, ({ type }) => read(type))})`;
  return `import { ${enums.join(", ")} } from "../codes";
import { Reader, Writer } from "../message";
import { Tape } from "../tape/tape";
import { Vector } from "../vectors";

${records.map(classOf).join("\n")}
${codecs(description, { typeOf, none: "null", build })}`;
}

/** A plain argument crosses as it is, and any other as a vector. A reply is always a vector. */
function kernelEntry({ operations, plain, decode, encode }) {
  const entry = ({ name, parameters, reply }) => {
    const declared = listed(parameters, (p) => `${p.name}: ${plain(p.type)?.kernel ?? "Vector"}`);
    const given = listed(parameters, (p) =>
      plain(p.type) ? p.name : `records.${decode(encodedIn(p.type) ?? p.type, p.name)}`,
    );
    const call = `operations.${name}(${given})`;
    const replied = reply === "Vector" ? call : `${plain(reply) ? "" : "records."}${encode(reply, call)}`;
    return `export function ${name}(${declared}): Vector {\n  return ${replied};\n}`;
  };
  return `import { Reader, Writer } from "../message";
import * as operations from "../operations";
import { Tape } from "../tape/tape";
import { Vector } from "../vectors";
import * as records from "./records";

${operations.map(entry).join("\n")}`;
}

function hostCalls(description) {
  const { operations, plain, read, decode, encode } = description;
  const typeOf = (type) =>
    type.replace(/\b[A-Z]\w*/g, (name) => `records.${name}`).replace("?", " | undefined");
  const build = (_, fields) => `{ ${listed(fields, ({ name, type }) => `${name}: ${read(type)}`)} }`;
  const call = ({ name, parameters, reply }) => {
    const declared = listed(
      parameters,
      (p) => `${p.name}: ${p.type === "Vector" ? "ArrayLike<number>" : typeOf(p.type)}`,
    );
    const given = listed(parameters, ({ name, type }) =>
      type === "boolean" ? `Number(${name})` : plain(type) || encodedIn(type) ? name : encode(type, name),
    );
    const replied = `operate(caller, "${name}", [${given}])`;
    return `export function ${name}(caller: Caller, ${declared}): ${typeOf(reply)} {
  return ${reply === "Vector" ? replied : decode(reply, replied)};
}`;
  };
  return `import type { Caller } from "../host";
import { operate } from "../kernel";
import { Reader, Writer } from "../message";
import type * as records from "../records";

${operations.map(call).join("\n")}
${codecs(description, { typeOf, none: "undefined", build })}`;
}

function save(path, code) {
  const target = join(ROOT, path);
  const text = `// Written by scripts/lib/records.mjs from server/src/wasm/records.ts.\n${code}\n`;
  if (existsSync(target) && readFileSync(target, "utf8") === text) return;
  mkdirSync(dirname(target), { recursive: true });
  writeFileSync(`${target}.${process.pid}`, text);
  renameSync(`${target}.${process.pid}`, target);
}
