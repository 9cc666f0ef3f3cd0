import { COMPARISONS, type Comparison, isVisible, type ListedShape } from '../../src/scene/scene';
import { element, figure } from '../dom';
import { changeSettings, settings } from '../host';
import { flatButton } from './widgets';

const TEXTS: Record<Comparison, readonly [text: string, hint: string]> = {
  fit: ['Fit', 'Show the fit alone (T swaps it with its target)'],
  both: ['Both', 'Show the fit together with what it was fitted to'],
  target: ['Target', 'Show what it was fitted to in its place (T)'],
};

/** What the visible fits measured, and the choice between a fit and its target. */
export class DeviationControls {
  readonly figures = element('div', 'figures');
  readonly choices = element(
    'div',
    'choices',
    ...COMPARISONS.map((comparison) =>
      flatButton(
        ...TEXTS[comparison],
        () => changeSettings({ comparison }),
        (current) => current.comparison === comparison,
      ),
    ),
  );

  /** False if there is no fit to tell of. */
  show(listed: readonly ListedShape[]): boolean {
    const { shading, visibility } = settings();
    const fits = listed.filter((shape) => shading === 'deviation' && shape.fit && isVisible(shape, visibility));
    const rows = fits.map(({ name, fit }) =>
      element(
        'div',
        '',
        ...(fits.length > 1 ? [element('b', '', name)] : []),
        element('span', '', 'Maximum ', element('b', '', figure(fit!.max, 3))),
        element('span', '', 'RMS ', element('b', '', figure(fit!.rms, 3))),
        element('span', 'remark', `from ${fit!.from}`),
      ),
    );
    // The newest fit is the last in the file, and the one that the user looks for.
    this.figures.replaceChildren(...rows.reverse());
    this.choices.hidden = !fits.some(({ fit }) => fit!.target !== undefined);
    return fits.length > 0;
  }
}
