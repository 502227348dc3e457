/** Edits between two words, where swapping two neighbouring letters counts as one. */
function distance(a: string, b: string): number {
  const rows = Array.from({ length: a.length + 1 }, (_, i) =>
    Array.from({ length: b.length + 1 }, (_, j) => Math.max(i, j)),
  );
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      rows[i][j] = Math.min(
        rows[i - 1][j] + 1,
        rows[i][j - 1] + 1,
        rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1),
        swapped ? rows[i - 2][j - 2] + 1 : Infinity,
      );
    }
  }
  return rows[a.length][b.length];
}

/** ` (did you mean "name"?)` for the nearest name, or nothing if none is near. */
export function suggest(word: string, names: readonly string[]): string {
  const typed = word.slice(0, 64).toLowerCase();
  let nearest: string | undefined;
  let least = Math.min(typed.length, Math.floor(typed.length / 3) + 2);
  for (const name of names) {
    const known = name.toLowerCase();
    const isShortened = typed.length >= 3 && known.startsWith(typed);
    const edits = Math.min(distance(typed, known), isShortened ? 1.5 : Infinity);
    if (edits < least) [nearest, least] = [name, edits];
  }
  return nearest === undefined ? '' : ` (did you mean "${nearest}"?)`;
}
