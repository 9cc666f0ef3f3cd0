import type { Figure } from '../../src/scene/lab/figure';
import type { LabSheet } from '../../src/scene/lab/messages';
import { element, svgElement } from '../dom';

const SPECTRUM_KEY =
  'A tangent plane needs the blue tangents, λ, above all but the 1. Bounded curvature needs the rest at λ² or below. ' +
  'Squares are defective; hollow marks are negative or complex.';
const MAP_KEY = 'The surface from very close, ring after ring. It must not fold, collapse or overlap; red pieces do.';

export function sheetView(sheet: LabSheet, place: string | undefined): HTMLElement {
  const { subject, verdict, facts, eigenvalues, plot, picture } = sheet;
  const [heading, ...rows] = eigenvalues;
  const rowOf = (cells: readonly string[], tag: 'th' | 'td'): HTMLElement =>
    element('tr', '', ...cells.map((cell) => element(tag, '', cell)));
  const figures = [
    figureView('Spectrum', plot, SPECTRUM_KEY),
    picture && figureView('Characteristic map', picture, MAP_KEY),
  ];
  return element(
    'section',
    'sheet',
    element('h1', '', ...(place ? [element('span', 'place', place)] : []), subject),
    element('p', `verdict ${verdict.status}`, verdict.text),
    element('div', 'columns', ...figures.filter((figure) => figure !== undefined)),
    element(
      'div',
      'columns',
      element('dl', '', ...facts.flatMap(([label, text]) => [element('dt', '', label), element('dd', '', text)])),
      element('table', '', rowOf(heading, 'th'), ...rows.map((row) => rowOf(row, 'td'))),
    ),
  );
}

function figureView(title: string, figure: Figure, key: string): HTMLElement {
  return element('figure', '', element('h2', '', title), nodeOf(figure), element('figcaption', '', key));
}

function nodeOf(figure: Figure | string): Node | string {
  return typeof figure === 'string'
    ? figure
    : svgElement(figure.tag, figure.attributes, ...figure.children.map(nodeOf));
}
