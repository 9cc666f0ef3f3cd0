export function timeMs(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The heap, array buffers and WebAssembly memory that are still reachable, in megabytes. Needs --expose-gc. */
export async function liveMegabytes() {
  // Several rounds, since buffers are freed after the collection that finds them.
  for (let round = 0; round < 3; round++) {
    globalThis.gc();
    await new Promise((done) => setTimeout(done, 20));
  }
  const { heapUsed, external } = process.memoryUsage();
  return (heapUsed + external) / 1e6;
}

export function figure(value) {
  if (typeof value !== 'number') return value ?? '-';
  return (Number.isInteger(value) || value >= 1000 ? Math.round(value) : Number(value.toPrecision(3))).toLocaleString(
    'en-US',
    { maximumFractionDigits: 20 },
  );
}

/** Prints a Markdown table row by row, as its figures come in. */
export function table(title, headings) {
  const print = (cells) => console.log(`| ${cells.join(' | ')} |`);
  console.log(`\n## ${title}\n`);
  print(headings);
  print(headings.map(() => '---'));
  return (...cells) => print(cells.map(figure));
}
