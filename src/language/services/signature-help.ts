import type { Span } from '../model';
import { labelOf } from './callables';
import { cursorAt } from './cursor';
import type { Context } from './uses';

export interface SignatureHelp {
  readonly label: string;
  /** Markdown, like that of the parameters. */
  readonly doc: string;
  /** Their spans are in `label`. */
  readonly parameters: readonly (Span & { readonly doc?: string })[];
  /** -1 when the argument at the cursor goes to none, or has yet to be given its label. */
  readonly active: number;
}

export function signatureHelp({ file }: Context, offset: number): SignatureHelp | undefined {
  const call = cursorAt(file, offset).calls.at(-1);
  if (!call) return undefined;
  const { callable, parameter } = call;
  let next = callable.name.length + '('.length;
  const parameters = callable.parameters.map(({ label, doc }) => {
    const start = next;
    next += label.length + ', '.length;
    return { start, end: start + label.length, doc };
  });
  const active = parameter ? callable.parameters.indexOf(parameter) : -1;
  return { label: labelOf(callable), doc: callable.summary, parameters, active };
}
