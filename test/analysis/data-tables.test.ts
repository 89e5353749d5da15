import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { DataFault } from "../../server/src/analysis/data/data-fault";
import { DataFile } from "../../server/src/analysis/data/data-file";

const VALUES = [1.5, 2.5, 3.5];

function read(text, key) {
  try {
    const { values, warnings } = new DataFile(text).column(key, "F");
    return { values, warnings: warnings.map(({ message }) => message) };
  } catch (thrown) {
    if (!(thrown instanceof DataFault)) throw thrown;
    return { error: thrown.message };
  }
}

/** Three rows that count from 0 and hold the values. */
const rows = (separator = ",") => VALUES.map((value, i) => `${i}${separator}${value}\n`).join("");
const LABELLED = "a,1.5\nb,2.5\nc,3.5\n";

describe("a remark or title never decides the separator", () => {
  const tops = [
    "# calibration\n",
    "#calibration\n",
    "% calibration\n",
    "// a; b\n",
    "# a b\n",
    "Run 3, again\n\n",
  ];
  const many = ["# note\n", "Run 1 of 5\n", "Gain: 2\n"].map((line) => `${line.repeat(700)}\n`);
  test.each([...tops, ...many].map((top) => [top.slice(0, 20), top]))("%j", (_, top) => {
    expect(read(`${top}1,5\n2,7\n3,9\n`, 1)).toEqual({ values: [1, 2, 3], warnings: [] });
    expect(read(`${top}100 200\n150 250\n`, 1)).toEqual({ values: [100, 150], warnings: [] });
    expect(read(`${top}100 200\n150 250\n`, 2)).toEqual({ values: [200, 250], warnings: [] });
    expect(read(`${top}0;1,5\n1;2,5\n2;3,5\n`, 2)).toEqual({ values: VALUES, warnings: [] });
  });

  test("the cells themselves do", () => {
    expect(read("# height\n1,5e0\n2,5e0\n3,5e0\n", 1)).toEqual({ values: VALUES, warnings: [] });
    expect(read('Title\n"1","5"\n"2","7"\n', 1).values).toEqual([1, 2]);
  });

  test("but a heading that is asked for does", () => {
    expect(read("# height\n1,5\n2,5\n3,5\n", "height")).toEqual({ values: VALUES, warnings: [] });
  });
});

describe("read without a word, by heading and by number", () => {
  test.each([
    ["units", `t,y\ns,m\n${rows()}`],
    ["units in brackets", `t;y\n[s];[m/s²]\n${rows(";")}`],
    ["units in words", `t,y\nSekunden,Meter pro Stunde\n${rows()}`],
    ["a unit written 1", `t,y\ns,1\n${rows()}`],
    ["a unit written -", `t,y\ns,-\n${rows()}`],
    ["nanoamperes", `t,y\n,nA\n${rows()}`],
    ["a unit beside labels", `name,y\n,furlong\n${LABELLED}`],
    ["a rule under the header", `t    y\n---  ---\n${rows("  ")}`],
    [
      "a logger's four rows",
      '"TOA5","site","1234"\n"TIME","y"\n"TS","Deg C"\n"","Avg"\n"2024-01-01 00:00",1.5\n"2024-01-01 00:10",2.5\n"2024-01-01 00:20",3.5\n',
    ],
    [
      "settings beside the units",
      `X,y,Start,Step,\nSequence,Volt,-6e-3,1e-5\n${rows().replaceAll("\n", ",\n")}`,
    ],
    [
      "more settings than rows",
      `${"Gain\t2\nMode\tfast\n".repeat(40)}***End***\t\nt\ty\tComment\n${rows("\t")}`,
    ],
    ["settings with another separator", `Rate, Hz: 100\nGain = 2,5\nPoints 3\n\nt\ty\n${rows("\t")}`],
    ["settings above one column of labels", `Rate,100\nGain,2\n\nname,y\n${LABELLED}`],
    ["a marker under the header", `t,y\n[Data]\n${rows()}`],
    ["an end marker", `t\ty\n${rows("\t")}>>>>>End Spectral Data<<<<<\n`],
    ["an end marker between blanks", `t y\n${rows(" ")}End of 3 rows\n`],
    ["a padded end marker below labels", `name,y\n${LABELLED}END,\n`],
    ["a fence of Markdown", `\`\`\`csv\nname,y\n${LABELLED}\`\`\`\n`],
    ["notes at the foot", `t,y\n${rows()}\nExported on 3 May 2024\nPoints:,3\n`],
    ["statistics set apart", `name,y\n${LABELLED}\nMean,2.5\nSD,1\nn,3\n`],
    ["statistics below numbers", `t,y\n${rows()}Average,2.5\nStd. Dev.,1\nMax,3.5\n`],
    ["a header behind #", `#t,y\n${rows()}`],
    ["a header behind %", `% made by hand\n% t y\n${rows(" ")}`],
    ["a header behind # and a tab", `#\tt\ty\n${rows("\t")}`],
    ["a remark that lists the columns", `# Columns: t, y\n# rate 5\n${rows(" ")}`],
    ["a heading that is #", `#,y\n${rows()}`],
    ["tight remarks", `#Rate,100\nt,y\n0,1.5\n#1,9\n1,2.5\n%1,9\n2,3.5\n`],
    ["labels that begin with #", "name,y\n#1,1.5\n#2,2.5\n#3,3.5\n"],
    ["units in the headings", `Time (s),Y [m]\n${rows()}`],
    ["units after a slash", `t / s,y / m\n${rows()}`],
    ["headings with units between blanks", `t (s)  y (m)\n${rows(" ")}`],
    ["Fortran's exponents", "t y\n0 1.5D+00\n1 0.25d1\n2 35D-1\n"],
    ["text after a closing quote", 't,y,note\n0,1.5,"ok, fine" they said\n1,2.5,x\n2,3.5,"redo"\n'],
    ["a quote that is never closed", 't,y,note\n0,1.5,"ok\n1,2.5,x\n2,3.5,"redo"\n'],
    ["a stray quote before the column", 'note,y\n"ok,1.5\n5 inch,2.5\nc,3.5\n'],
    ["inch marks", 'size,y\n5" pipe,1.5\n6",2.5\n7",3.5\n'],
    ["a stray quote in a remark", `# the "best, so far\nt,y\n${rows()}# done"\n`],
    ["a note of two lines", 't,y,note\n0,1.5,"one,\ntwo"\n1,2.5,\n2,3.5,\n'],
    ["dates in words", "date,y\n1 May 2024,1.5\n2 May 2024,2.5\n3 May 2024,3.5\n"],
    ["decimal commas between blanks", "name y\na 1,5\nb 2,5\nc 3,5\n"],
  ])("%s", (_, text) => {
    expect(read(text, "y")).toEqual({ values: VALUES, warnings: [] });
    expect(read(text, 2)).toEqual({ values: VALUES, warnings: [] });
  });
});

test.each([
  ["an empty last cell", "0,1.5,\n1,2.5,7\n2,3.5,\n"],
  ["a first row that is short", "0,1.5\n1,2.5,7\n2,3.5,8\n"],
  ["tight remarks", `#Instrument: X\n#Rate,100\n${rows()}`],
  ["settings and a marker", `Time (sec): 1.0E-1\nPixels: 3\n>>>Begin<<<\n${rows("\t")}`],
  ["settings set apart", `Rate,100\nGain,2\n\n${rows()}`],
  ["settings with colons", `Rate:\t100\n${rows("\t")}`],
  ["numbers as headings above units", `x-axis,1,2\nsecond,Volt,Volt\n${rows().replaceAll("\n", ",7\n")}`],
  ["a missing value in another column", "NA,1.5\n1,2.5\n2,3.5\n"],
])("without a header, %s", (_, text) => expect(read(text, 2)).toEqual({ values: VALUES, warnings: [] }));

test.each([
  [`Wavelength,25,50\n${rows().replaceAll("\n", ",7\n")}`, 2, "Row 1 of F is taken for headings"],
  [`Rate\t100\nGain\t2.5\n${rows("\t")}`, 2, "Row 1 of F is taken for headings or settings"],
  [`2024\n${rows()}`, 2, "Row 1 of F is taken for a title"],
  [`t,y\n-,-\n${rows()}`, "y", "Row 2 of F has only dashes"],
  ["dose,y\ncontrol,1.5\n1,2.5\n2,3.5\n", "y", "Row 2 of F has a word where"],
  ["bin,y\n1,1.5\n2,2.5\nmore,3.5\n", "y", "Row 4 of F has a word where"],
  [`t,y\n${rows()}\nChecksum,77\n`, "y", "Row 6 of F stands apart"],
  ["name,y\nAnn,1.5\nBob,2.5\nMax,3.5\n", "y", "Row 4 of F may be a summary"],
  ["name,y\na,1.5\n#2,2.5\nc,3.5\n", "y", "Row 3 of F begins like a remark"],
  ['y,note\n1.5,"\n2.5,"\n3.5,x\n', "y", "Row 2 of F opens a quotation mark"],
  ["height\n1,5\n2,5\n3,5\n", 1, "Row 2 of F holds `1,5`, which is read as one number"],
  [
    "t;y\n0;1.500\n1;2.500\n2;3.500\n",
    "y",
    "Row 2 of F holds `1.500`, which is read as 1.5 but may mean 1500",
  ],
])("%j is read in the likelier way, with a warning", (text, key, words) => {
  expect(read(text, key)).toEqual({ values: VALUES, warnings: [expect.stringContaining(words)] });
});

test.each([
  ["date,y\n2024-01-01,NA\n2024-01-02,2.5\n", 2, "row 2, column 2: `NA`"],
  ["2024-01-01,broken\n2024-01-02,2.5\n2024-01-03,3.5\n", 2, "row 1, column 2: `broken`"],
  ["name,y\na,n.a.\nb,2.5\nc,3.5\n", 2, "row 2, column 2"],
  ["name,y\na,\nb,2.5\nc,3.5\n", 2, "row 2, column 2"],
  ["a,\nb,2.5\nc,3.5\n", 2, "row 1, column 2"],
  ["run1,lost\nrun2,2.5\nrun3,3.5\n", 2, "row 1, column 2: `lost`"],
  ["name,y\na,broken\nb,2.5\nc,3.5\n", "y", "row 2, column `y`: `broken`"],
  ["name,y\na,1\nb,oops\nc,3\nd,4\n", 2, "row 3, column 2"],
  ["1,2\nfoo,bar\n2,3\n3,4\n", 2, "row 2, column 2"],
  ["t,y\nERR,ERR\n1,2\n", "y", "row 2"],
  ["y\n1\n2\noops\n", "y", "row 4"],
  [`name,y\n${LABELLED}d,\n`, "y", "row 5"],
  [`t,y\n${rows()}END\n${rows()}`, "y", "row 5"],
  [`name,y\n${LABELLED}Mean,2.5\nSD,1\n`, "y", "row 5, column `y`: this row looks like a summary"],
  [`name,y\n${LABELLED}Min,1.5\nMax,3.5\n`, "y", "row 5, column `y`: this row looks like a summary"],
  [`t,y\nTakt,1\n${rows()}`, "y", "row 2, column `y`: this row may hold units"],
  [`control,0.5\n${rows()}`, 2, "row 1, column 2: this row has a word"],
  ["Country,2023,2024\nA,15,17\nB,3,4\n", 2, "row 1, column 2: this row may hold headings"],
  [",0,1\n0,1.5,7\n1,2.5,8\n", 2, "row 1, column 2: this row may hold headings"],
  ["Jahr;y\n2020;1.250\n2021;980\n", "y", "row 2, column `y`: `1.250` may mean 1.25 or 1250"],
  ["y [m],y [ft]\n1,3\n", "y", "2 columns called `y`. Write it in full, such as `y [m]`"],
  ["t,dy/dx\n1,3\n", "dy", "no column `dy`"],
])("%j is refused, with the row", (text, key, words) => {
  expect(read(text, key)).toEqual({ error: expect.stringContaining(words) });
});

test("any table is found among any of the things that are written around one", () => {
  const cell = fc.integer({ min: -99_999, max: 99_999 }).map((hundredths) => hundredths / 100);
  const some = (...lines) => fc.array(fc.constantFrom(...lines), { maxLength: 6 });
  const file = fc.record({
    table: fc.array(fc.tuple(cell, cell, cell), { minLength: 2, maxLength: 6 }),
    separator: fc.constantFrom(",", ";", "\t", "|", " ", ", "),
    above: some(
      "# remark, 1;2",
      "",
      "Measured on 3 May 2024",
      "Rate: 100",
      "Gain\t2",
      "Operator,Ann",
      "[Data]",
    ),
    mark: fc.constantFrom("", "#", "# ", "% "),
    hasUnits: fc.boolean(),
    below: some("", "# 1,2,3", "END", "Saved by version 2.1"),
    position: fc.nat(2),
  });
  const isFound = ({ table, separator, above, mark, hasUnits, below, position }) => {
    const names = ["time", "flow", "level"];
    const units = hasUnits ? [mark + ["s", "l/s", "m"].join(separator)] : [];
    const lines = [
      ...above,
      mark + names.join(separator),
      ...units,
      ...table.map((row) => row.join(separator)),
    ];
    const values = table.map((row) => row[position]);
    expect(read([...lines, ...below].join("\n"), names[position])).toEqual({ values, warnings: [] });
    expect(read([...lines, ...below].join("\n"), position + 1).values).toEqual(values);
  };
  fc.assert(fc.property(file, isFound), { seed: 13, numRuns: 600 });
});

test("any text gives numbers or a fault of the file", () => {
  const piece = fc.constantFrom(...'1 2.5 , , ; \t \n \n \n # % " y m NA Mean -'.split(" "), " ");
  const isHandled = (pieces, key) => {
    const { values, error } = read(pieces.join(""), key);
    expect(error ?? values.every(Number.isFinite)).toBeTruthy();
  };
  const text = fc.array(piece, { maxLength: 30, size: "max" });
  fc.assert(fc.property(text, fc.constantFrom("y", 1, 2), isHandled), { seed: 13, numRuns: 2500 });
});
