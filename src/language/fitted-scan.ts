import { freshName, splitFileName, stringText } from '../formats/names';
import { type Cage, packTags } from '../mesh/cage';
import { diagonalOf } from '../numerics/vector';
import type { Report } from '../operations/operation';
import { blockText, importLine } from './actions';
import { chainsOf } from './editing/chains';
import type { Shape } from './model';

/**
 * A file that holds a cage which was fitted to a scan, with what was measured.
 * @param scanName set to end it with a comparison, for which it imports the scan from `path` under this name
 */
export function fittedScanText(shape: Shape, { summary, deviation }: Report, path: string, scanName?: string): string {
  const { base, stem } = splitFileName(path);
  const name = freshName(stem, scanName === undefined ? [] : [scanName]);
  const cage = shape.kind === 'cage' ? tidied(shape, deviation?.rms ?? 0) : shape;
  const text = `# From ${stringText(base)}.\n# ${summary}\n${blockText(cage, name)}`;
  if (scanName === undefined) return text;
  return [
    text,
    '# These lines measure the cage against the scan. Without them, the file stands alone and edits draw faster.',
    importLine({ name: scanName, path }),
    `let ${name}_compared = compare(${name}, ${scanName})\n`,
  ].join('\n');
}

/** Makes a block fit to be read: no digits that are a thousand times finer than the fit, and creases in chains. */
function tidied(cage: Cage, rms: number): Cage {
  const step = Math.max(rms / 1000, 1e-9 * diagonalOf(cage.positions));
  const decimals = Math.min(100, Math.max(0, Math.ceil(-Math.log10(step))));
  const positions = cage.positions.map((x) => Number(x.toFixed(decimals)) + 0);
  const { vertices, sharpness } = cage.creases;
  if (new Set(sharpness).size !== 1) return { ...cage, positions };
  const chains = chainsOf(Array.from(sharpness, (_, edge) => [vertices[2 * edge], vertices[2 * edge + 1]]));
  const ends = chains.flatMap((chain) => chain.slice(1).flatMap((vertex, before) => [chain[before], vertex]));
  return { ...cage, positions, creases: packTags(ends, sharpness.slice(0, ends.length / 2)) };
}
