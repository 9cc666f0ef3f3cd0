/** An SVG element as plain data. The command line writes it as text, and the panel makes nodes of it. */
export interface Figure {
  readonly tag: 'svg' | 'g' | 'path' | 'circle' | 'rect' | 'text' | 'title' | 'style';
  readonly attributes: Readonly<Record<string, string | number>>;
  readonly children: readonly (Figure | string)[];
}

export function shape(tag: Figure['tag'], attributes: Figure['attributes'], ...children: Figure['children']): Figure {
  return { tag, attributes, children };
}

/** The look of all figures. The panel sets the variables from the theme; a file has the fallbacks. */
const STYLE = `
.paper { fill: var(--lab-paper, #fff) }
.figure text { fill: var(--lab-ink, #222); font: 13px var(--lab-font, sans-serif) }
.rule { fill: none; stroke: var(--lab-ink, #222); opacity: 0.15 }
.level { fill: none; stroke: var(--lab-ink, #222); stroke-dasharray: 4 4; opacity: 0.6 }
.mode { color: var(--lab-ink, #222); fill: currentColor; stroke: currentColor; stroke-width: 1.5 }
.tangent { color: var(--lab-accent, #1a6fd4) }
.rival { color: var(--lab-alarm, #d1342b) }
.hollow { fill: var(--lab-paper, #fff) }
.piece { color: var(--lab-accent, #1a6fd4); fill: currentColor; stroke: currentColor; stroke-linejoin: round }
.piece.faulty { color: var(--lab-alarm, #d1342b) }`;

/** @param description for those who cannot see it */
export function figureOf(width: number, height: number, description: string, parts: readonly Figure[]): Figure {
  const attributes = { viewBox: `0 0 ${width} ${height}`, width, height, class: 'figure', role: 'img' };
  const paper = shape('rect', { class: 'paper', width, height });
  return shape('svg', { ...attributes, 'aria-label': description }, shape('style', {}, STYLE), paper, ...parts);
}

export function svgText(figure: Figure): string {
  const markup = markupOf({ ...figure, attributes: { xmlns: 'http://www.w3.org/2000/svg', ...figure.attributes } });
  // Drawing programs do not know CSS variables.
  return `${markup.replace(/var\(--[\w-]+, ([^)]*)\)/g, '$1')}\n`;
}

function markupOf(node: Figure | string): string {
  if (typeof node === 'string') return node.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
  const attributes = Object.entries(node.attributes).map(([name, value]) => ` ${name}="${markupOf(String(value))}"`);
  return `<${node.tag}${attributes.join('')}>${node.children.map(markupOf).join('')}</${node.tag}>`;
}

/** A coordinate on the page. */
export function pixels(value: number): number {
  return Math.round(value * 100) / 100;
}
