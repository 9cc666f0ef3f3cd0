import * as vscode from 'vscode';
import { nameText } from '../../src/formats/names';
import { faultIn } from '../../src/language/actions';
import { isRequired } from '../../src/operations/operation';
import type { Action, Operation, OperationParameter } from '../../src/operations/table';
import { answered } from './context';

// Each answer is .cage text. It is empty if the user leaves the parameter to its default.

export function parameterOf({ parameters }: Operation, name: string): OperationParameter {
  return parameters.find((candidate) => candidate.name === name)!;
}

/** The docs are Markdown, which a prompt would show as it is. */
export function promptFor({ name, doc }: OperationParameter): string {
  return `${name}: ${doc.replaceAll('`', '')}`;
}

export async function askFor(parameter: OperationParameter, title: string, suggestion?: string): Promise<string> {
  const { choices, type } = parameter;
  const prompt = promptFor(parameter);
  if (choices) {
    const items = choices
      .map(({ name, description }) => ({
        label: name,
        detail: description.replaceAll('`', ''),
        description: name === parameter.default ? 'default' : undefined,
      }))
      .sort((a, b) => Number(!a.description) - Number(!b.description));
    const unset = { label: 'Leave it out', description: 'default' };
    const offered = parameter.optional ? [unset, ...items] : items;
    const item = answered(
      await vscode.window.showQuickPick(offered, { title, placeHolder: prompt, ignoreFocusOut: true }),
    );
    return item === unset ? '' : item.label;
  }
  const value = suggestion ?? String(parameter.default ?? '');
  const placeHolder = isRequired(parameter) ? undefined : 'Leave this empty for the default';
  const validateInput = (text: string): string | undefined => objectionTo(text, parameter);
  const text = answered(
    await vscode.window.showInputBox({ title, prompt, value, placeHolder, validateInput, ignoreFocusOut: true }),
  );
  return type === 'string' && text.trim() !== '' ? JSON.stringify(text) : text.trim();
}

/** Asks one of an action's questions that need nothing from the document. */
export async function askForValue(
  parameter: OperationParameter,
  action: Action,
  title: string,
  diagonal: () => Promise<number | undefined>,
): Promise<string> {
  // An option that the action asks for is a real choice, and the table lists the usual one first.
  if (parameter.choices) return askFor({ ...parameter, optional: false }, title);
  return askWithSuggestion(parameter, action, title, parameter.name === 'tolerance' ? await diagonal() : undefined);
}

export function isOpen(question: Action['ask'][number], answers: Readonly<Record<string, string>>): boolean {
  return ![question].flat().some((name) => name in answers);
}

/** As `askFor`, with the action's suggestion, and with the size of the shape to judge a tolerance by. */
function askWithSuggestion(
  parameter: OperationParameter,
  { suggest }: Action,
  title: string,
  diagonal: number | undefined,
): Promise<string> {
  const suggestion = suggest?.[parameter.name];
  if (parameter.name !== 'tolerance') return askFor(parameter, title, suggestion?.toString());
  if (!diagonal) return askFor(parameter, title);
  const doc = `${parameter.doc} The diagonal is ${Number(diagonal.toPrecision(3))}.`;
  return askFor(
    { ...parameter, doc },
    title,
    suggestion ? String(Number((Number(suggestion) * diagonal).toPrecision(1))) : undefined,
  );
}

/** Of several parameters, asks which to give. That one is then required. */
export async function chooseParameter(
  operation: Operation,
  names: Action['ask'][number],
  title: string,
): Promise<OperationParameter> {
  if (typeof names === 'string') return parameterOf(operation, names);
  const items = names.map((name) => ({ label: name, detail: parameterOf(operation, name).doc.replaceAll('`', '') }));
  const placeHolder = 'What should decide the size of the result?';
  const { label } = answered(await vscode.window.showQuickPick(items, { title, placeHolder, ignoreFocusOut: true }));
  return { ...parameterOf(operation, label), optional: false };
}

/**
 * Offers the cage's groups for a selection.
 * @param atCursor what the editor's cursor is on
 */
export async function askForParts(
  parameter: OperationParameter,
  title: string,
  groups: readonly (readonly [name: string, size: string])[],
  atCursor?: { readonly title: string; readonly text: string },
): Promise<string> {
  if (groups.length === 0) return askFor(parameter, title, atCursor?.text);
  const items: (vscode.QuickPickItem & { text?: string })[] = [
    ...(isRequired(parameter) ? [] : [{ label: 'Leave it out', description: 'default', text: '' }]),
    ...groups.map(([name, size]) => ({ label: name, description: `group of ${size}`, text: nameText(name) })),
    ...(atCursor ? [{ label: atCursor.title, description: 'at the cursor', text: atCursor.text }] : []),
    {
      label: 'Type a selection…',
      description: 'such as [lid, base]; or select in the preview first',
      alwaysShow: true,
    },
  ];
  const options = { title, placeHolder: promptFor(parameter), ignoreFocusOut: true };
  return answered(await vscode.window.showQuickPick(items, options)).text ?? askFor(parameter, title);
}

/** Anything but a plain number is an expression, whose value the evaluator judges. */
function objectionTo(text: string, parameter: OperationParameter): string | undefined {
  const { type, min = -Infinity, max = Infinity } = parameter;
  if (text.trim() === '') return isRequired(parameter) ? 'Enter a value.' : undefined;
  const value = Number(text);
  if (type === 'string') return undefined;
  if (Number.isNaN(value) || (type !== 'integer' && type !== 'number')) return faultIn(text);
  if (type === 'integer' && !Number.isInteger(value)) return 'Enter a whole number.';
  if (value < min) return `Enter at least ${min}.`;
  return value > max ? `Enter at most ${max}.` : undefined;
}
