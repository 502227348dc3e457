/** The rows of a CSV text with quoted cells, each as texts by column. */
export function rowsOf(text) {
  const lines = [[]];
  for (const [, cell, end] of text.matchAll(/("(?:[^"]|"")*"|[^,\n]*)([,\n])/g)) {
    lines.at(-1).push(cell.startsWith('"') ? cell.slice(1, -1).replaceAll('""', '"') : cell);
    if (end === '\n') lines.push([]);
  }
  const [header, ...rows] = lines.slice(0, -1);
  if (rows.some((row) => row.length !== header.length)) throw new Error('the table is ragged');
  return rows.map((row) => Object.fromEntries(header.map((name, at) => [name, row[at]])));
}
