import { splitFileName } from '../formats/names';
import { decodeText, encodeText } from '../formats/text';
import { formatText } from '../language/formatter';
import { InputError } from '../numerics/input-error';
import { createFileReader, writeWhole } from './files';
import { type Finding, findingLine, findingOfError, findingsOf } from './input';
import { EXIT, type Terminal } from './terminal';

export function format(files: readonly string[], { check = false }: { check?: boolean }, terminal: Terminal): number {
  let status: number = EXIT.done;
  for (const file of files) {
    const { changed, errors } = formatFile(file, check);
    for (const error of errors) terminal.tell(findingLine(file, error));
    if (changed) terminal.print(file);
    if (errors.length > 0 || (changed && check)) status = EXIT.badInput;
  }
  return status;
}

function formatFile(file: string, checkOnly: boolean): { changed: boolean; errors: Finding[] } {
  try {
    if (splitFileName(file).extension !== 'cage')
      throw new InputError('unknown-format', 'Only .cage files are formatted.');
    const { text, style } = decodeText(createFileReader().read(file));
    const formatted = formatText(text);
    const changed = formatted.text !== text;
    if (changed && !checkOnly) writeWhole(file, [encodeText(formatted.text, style)]);
    return { changed, errors: findingsOf(formatted.errors, text) };
  } catch (error) {
    return { changed: false, errors: [findingOfError(error)] };
  }
}
