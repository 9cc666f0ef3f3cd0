import * as vscode from 'vscode';
import { isRequired } from '../../src/operations/operation';
import type { Action, Operation, OperationParameter } from '../../src/operations/table';
import type { ShapeEntry } from '../worker/jobs';
import { answered, applyProposal, chooseShape, requireSubject, type Services } from './context';
import { survey } from './selection';

/** What a key binding or another extension may pass instead of being asked. Options are .cage expressions. */
interface Arguments {
  readonly target?: string;
  readonly options?: Readonly<Record<string, string | number>>;
}

/** Applies an operation of the table to the selection, or to the shape at the cursor. */
export async function operate(
  services: Services,
  operation: Operation,
  action: Action,
  given: Arguments = {},
): Promise<void> {
  const { engine, previews } = services;
  const subject = await requireSubject(services);
  const { source } = subject;
  const options = Object.fromEntries(Object.entries(given.options ?? {}).map(([name, value]) => [name, String(value)]));
  const found = given.target === undefined ? await survey(services, subject, operation.name) : undefined;
  const chosen = found?.deliberate ? found.selection : undefined;
  const target = given.target ?? chosen?.shape ?? (await targetAmong(found!.shapes, action.title));

  const argument = found?.selection?.shape === target ? found.argument : undefined;
  const used = argument && !(argument.name in options) ? chosen : undefined;
  if (argument && used) options[argument.name] = argument.text;

  const title = `${action.title} (${used ? `${used.title} of ` : ''}${target})`;
  for (const name of action.ask.filter((asked) => !(asked in options))) {
    const parameter = operation.parameters.find((candidate) => candidate.name === name)!;
    const answer = await askFor(parameter, title, argument?.name === name ? argument.text : undefined);
    if (answer !== '') options[name] = answer;
  }
  const request = { source, target, operation: operation.name, options };
  const proposal = await engine.withProgress(action.title, 'operate', request);
  const summary = used ? `${proposal.summary} It uses the selection: ${used.title}.` : proposal.summary;
  await applyProposal(subject, { ...proposal, summary });
  previews.editingOf(subject.document.uri)?.deselect();
}

async function targetAmong(shapes: readonly ShapeEntry[], title: string): Promise<string> {
  return (shapes.find(({ atCursor }) => atCursor) ?? (await chooseShape(shapes, title))).name;
}

/** The answer, as .cage text. It is empty if the user leaves the parameter to its default. */
export async function askFor(parameter: OperationParameter, title: string, suggestion?: string): Promise<string> {
  const { name, doc, choices, type } = parameter;
  if (choices) {
    const items = choices
      .map((choice) => ({
        label: choice.name,
        detail: choice.description,
        isDefault: choice.name === parameter.default,
      }))
      .map((item) => ({ ...item, description: item.isDefault ? 'default' : undefined }))
      .sort((a, b) => Number(b.isDefault) - Number(a.isDefault));
    const unset = { label: 'Leave it out', description: 'default' };
    const offered = parameter.optional ? [unset, ...items] : items;
    const item = answered(
      await vscode.window.showQuickPick(offered, { title, placeHolder: `${name}: ${doc}`, ignoreFocusOut: true }),
    );
    return item === unset ? '' : item.label;
  }
  const value = suggestion ?? String(parameter.default ?? '');
  const placeHolder = isRequired(parameter) ? undefined : 'Leave this empty for the default';
  const prompt = `${name}: ${doc}`;
  const validateInput = (text: string): string | undefined => objectionTo(text, parameter);
  const text = answered(
    await vscode.window.showInputBox({ title, prompt, value, placeHolder, validateInput, ignoreFocusOut: true }),
  );
  return type === 'string' && text.trim() !== '' ? JSON.stringify(text) : text.trim();
}

/** Anything but a plain number is an expression, which the evaluator judges. */
function objectionTo(text: string, parameter: OperationParameter): string | undefined {
  const { type, min = -Infinity, max = Infinity } = parameter;
  if (text.trim() === '') return isRequired(parameter) ? 'Enter a value.' : undefined;
  const value = Number(text);
  if (Number.isNaN(value) || (type !== 'integer' && type !== 'number')) return undefined;
  if (type === 'integer' && !Number.isInteger(value)) return 'Enter a whole number.';
  if (value < min) return `Enter at least ${min}.`;
  return value > max ? `Enter at most ${max}.` : undefined;
}
