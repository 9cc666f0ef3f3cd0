import type { Reselection } from '../../src/language/editing/selection';
import { tellHost } from '../host';
import type { Viewport } from '../viewport';
import { CLICK_SLOP, type Gizmo } from './gizmo';
import { pick } from './pick';
import type { SelectionBar } from './selection-bar';

const DOUBLE_CLICK_MS = 400;

const NUDGES: Partial<Record<string, readonly [axis: number, sign: number]>> = {
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  ArrowDown: [1, -1],
  ArrowUp: [1, 1],
  PageDown: [2, -1],
  PageUp: [2, 1],
};

const RESELECTIONS: Partial<Record<string, Reselection>> = {
  '[': { how: 'step', by: -1, keep: false },
  ']': { how: 'step', by: 1, keep: false },
  '{': { how: 'step', by: -1, keep: true },
  '}': { how: 'step', by: 1, keep: true },
  l: { how: 'loop' },
  escape: { how: 'clear' },
};

function select(change: Reselection): void {
  tellHost({ type: 'select', change });
}

/** A click on the gizmo goes through to the model, since the first click of a pair may have put the gizmo there. */
export function listenToClicks(viewport: Viewport, gizmo: Gizmo): void {
  let press: PointerEvent | undefined;
  let lastClick: PointerEvent | undefined;
  const isNear = (a: MouseEvent, b: MouseEvent): boolean =>
    Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY) < CLICK_SLOP;
  viewport.stage.addEventListener('pointerdown', (event) => {
    const isOnModel = event.target === viewport.canvas || gizmo.root.contains(event.target as Node);
    press = isOnModel && event.button === 0 && event.isPrimary && viewport.selecting ? event : undefined;
  });
  viewport.stage.addEventListener('pointermove', (event) => {
    if (press && !isNear(press, event)) press = undefined;
  });
  viewport.stage.addEventListener('pointerup', (event) => {
    if (!press) return;
    const isDouble = lastClick && isNear(lastClick, event) && press.timeStamp - lastClick.timeStamp < DOUBLE_CLICK_MS;
    press = undefined;
    lastClick = isDouble ? undefined : event;
    const selection = pick(viewport, event);
    const adds = event.shiftKey || event.ctrlKey || event.metaKey;
    if (isDouble && selection?.kind === 'edges') select({ how: 'loop' });
    else if (selection) select({ how: adds ? 'toggle' : 'replace', selection });
    else if (!adds) select({ how: 'clear' });
  });
}

export function listenToKeys({ canvas }: Viewport, gizmo: Gizmo, bar: SelectionBar): void {
  const actionFor = (event: KeyboardEvent): (() => void) | undefined => {
    const { altKey, shiftKey } = event;
    const key = event.key.toLowerCase();
    const nudge = NUDGES[event.key];
    if (nudge && altKey) return () => gizmo.nudge(nudge[0], nudge[1] * (shiftKey ? 10 : 1));
    // Many layouts need Alt or AltGr for brackets.
    if ('[]{}'.includes(key) ? isCommand(event) : isCommand(event) || altKey) return undefined;
    const change = RESELECTIONS[key];
    if (change) return () => select(change);
    if (key === 's') return () => bar.editSharpness();
    return key === 'enter' ? () => tellHost({ type: 'goToSelected' }) : undefined;
  };
  canvas.addEventListener('keydown', (event) => take(event, actionFor(event)));
  canvas.addEventListener('keyup', (event) => NUDGES[event.key] && gizmo.endNudge());
  canvas.addEventListener('blur', () => gizmo.endNudge());

  document.body.addEventListener('keydown', (event) => {
    const key = event.key.toLowerCase();
    const isTyping =
      event.composedPath()[0] instanceof HTMLInputElement && !(event.target as Element).matches('[type=range]');
    if (!isCommand(event) || isTyping || (key !== 'z' && key !== 'y')) return;
    take(event, () => tellHost({ type: 'history', command: key === 'y' || event.shiftKey ? 'redo' : 'undo' }));
  });
}

/** The page forgets its focused element during an undo or a palette command, and the keys would go dead. */
export function keepFocus(first: HTMLElement): void {
  let last = first;
  addEventListener('focusin', ({ target }) => target instanceof HTMLElement && (last = target));
  const restore = (): void => {
    if (!document.hasFocus() || document.activeElement !== document.body) return;
    (last.checkVisibility() ? last : first).focus();
  };
  // A click that brings the focus has yet to place it.
  addEventListener('focus', () => setTimeout(restore));
}

function isCommand({ ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
  return (ctrlKey && !altKey) || metaKey;
}

/** Keeps the key from VS Code, which has its own use for several of them. */
function take(event: KeyboardEvent, action: (() => void) | undefined): void {
  if (!action) return;
  event.preventDefault();
  event.stopPropagation();
  action();
}
