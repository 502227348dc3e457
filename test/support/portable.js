// Runs unchanged in any Node and in a browser, and gives only what JSON can carry.

function bitsOf({ fields, summary }) {
  const words = (values) => [...new Uint32Array(values.slice().buffer)];
  return { steps: summary.steps, fields: Object.values(fields).map(words) };
}

/** A whole run, its own checkpoint of step 3, and the end of the run from another's checkpoint. */
export async function exercise({ start, restore }, { input, threads, checkpoint }) {
  const fresh = await start(input, { threads });
  await fresh.advanceBy(3);
  const saved = [...(await fresh.save())];
  const ends = [];
  for (const simulation of [
    fresh,
    await restore(Uint8Array.from(checkpoint ?? saved), { threads }),
  ]) {
    await simulation.finish();
    ends.push(bitsOf(await simulation.snapshot()));
    simulation.dispose();
  }
  return { ends, saved };
}
