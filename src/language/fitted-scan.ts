import { freshName, splitFileName, stringText } from '../formats/names';
import type { Report } from '../operations/operation';
import { blockText, importLine } from './actions';
import type { Shape } from './model';

/**
 * A file that holds a cage which was fitted to a scan, with what was measured.
 * @param scanName set to end it with a comparison, for which it imports the scan from `path` under this name
 */
export function fittedScanText(cage: Shape, { summary }: Report, path: string, scanName?: string): string {
  const { base, stem } = splitFileName(path);
  const name = freshName(stem, scanName === undefined ? [] : [scanName]);
  const text = `# From ${stringText(base)}.\n# ${summary}\n${blockText(cage, name)}`;
  if (scanName === undefined) return text;
  return [
    text,
    '# These lines measure the cage against the scan. Without them, the file stands alone and edits draw faster.',
    importLine({ name: scanName, path }),
    `let ${name}_compared = compare(${name}, ${scanName})\n`,
  ].join('\n');
}
