/** The groups that the command line names, or all of them. */
export function chooseGroups(groups) {
  const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(groups);
  const unknown = names.find((name) => !Object.hasOwn(groups, name));
  if (unknown) {
    console.error(`No group is called ${unknown}. There are: ${Object.keys(groups).join(', ')}`);
    process.exit(2);
  }
  return names.map((name) => groups[name]);
}

/** Prints the head of a Markdown table, and gives a function that prints a row. */
export function startTable(widths) {
  const printRow = (...cells) =>
    console.log(
      `| ${Object.values(widths)
        .map((width, column) => (cells[column] ?? '').padEnd(width))
        .join(' | ')} |`,
    );
  printRow(...Object.keys(widths));
  printRow(...Object.values(widths).map((width) => '-'.repeat(width)));
  return printRow;
}
