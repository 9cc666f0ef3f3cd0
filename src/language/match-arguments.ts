import { counted, quote } from '../formats/notice';
import { SourceError } from './diagnostics';
import type { Call, Expression } from './syntax';

/** Pairs a call's positional and named arguments with the parameters. Those not given are undefined. */
export function matchArguments(call: Call, names: readonly string[], signature: string): (Expression | undefined)[] {
  const matched = names.map((): Expression | undefined => undefined);
  let labelled = false;
  call.args.forEach(({ label, value }, position) => {
    const index = label ? names.indexOf(label.text) : position;
    if (label && index < 0) {
      const message = `${signature} has no parameter ${quote(label.text)}.`;
      throw new SourceError('unknown-argument', message, label, { word: label.text, candidates: () => names });
    }
    if (labelled && !label) throw new SourceError('syntax', 'After a named argument, all need names.', value);
    if (index >= names.length) {
      throw new SourceError('too-many-arguments', `${signature} takes ${counted(names.length, 'argument')}.`, value);
    }
    if (matched[index])
      throw new SourceError('duplicate-argument', `${quote(names[index])} is given twice.`, label ?? value);
    labelled ||= label !== undefined;
    matched[index] = value;
  });
  return matched;
}

export function missingArgument(call: Call, name: string, signature: string): SourceError {
  return new SourceError('missing-argument', `${signature} needs a value for ${quote(name)}.`, call);
}
