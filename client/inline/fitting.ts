/** What `vscode.getEditorLayout` gives. Groups lie side by side in orientation 0, and each level turns it. */
export interface Layout {
  orientation?: number;
  size?: number;
  groups?: Layout[];
}

/** In pixels: the line numbers with their margins and the scroll bar, and the least that a minimap takes. */
const MARGINS = 70;
const MINIMAP_SHARE = 0.11;
const CHARACTER_PER_FONT_SIZE = 0.6;

/** A code lens is set in a smaller and narrower font than the text. */
const LENS_CHARACTERS_PER_COLUMN = 1.35;

/** In pixels, by view column. Infinite where the layout does not tell. */
export function groupWidths({ orientation = 0, groups = [] }: Layout, width = Infinity): number[] {
  return groups.flatMap((group) => {
    const own = orientation === 0 && (group.size ?? 0) > 1 ? (group.size as number) : width;
    return group.groups ? groupWidths({ ...group, orientation: 1 - orientation }, own) : [own];
  });
}

export function columnsIn(pixels: number, fontSize: number, hasMinimap: boolean): number {
  return Math.floor(
    ((pixels - MARGINS) * (hasMinimap ? 1 - MINIMAP_SHARE : 1)) / (CHARACTER_PER_FONT_SIZE * fontSize),
  );
}

/** The first text that fits after a line, which may wrap; else the last. */
export function fittingNote(texts: readonly string[], line: string, columns: number): string {
  const indent = line.length - line.trimStart().length + 2;
  let used = 0;
  for (const word of line.split(/(?<=[\s,;])/))
    used = (used + word.trimEnd().length > columns ? indent : used) + word.length;
  return texts.find(({ length }) => used + 2 + length <= columns) ?? texts[texts.length - 1];
}

/** Whether code lenses fit on one line, with the bars between them. An icon or a bar of the sparkline takes two characters. */
export function fitAsLenses(titles: readonly string[], columns: number): boolean {
  return titles.join(" | ").replace(/\$\(.*?\)|[▁-█]/g, "  ").length <= LENS_CHARACTERS_PER_COLUMN * columns;
}
