import type { Result } from "../../server/src/model/result";

export const METHODS = ["reduction", "discretization"] as const;

/** A model from its lines, with `subject to` after the objective. */
export function model(...lines: string[]): string {
  const objective = lines.findIndex((line) => /^(min|max)imize/.test(line));
  return (objective + 1 < lines.length ? lines.toSpliced(objective + 1, 0, "subject to") : lines).join("\n");
}

export function codesOf({ findings }: Result): string[] {
  return findings.map(({ code }) => code);
}
