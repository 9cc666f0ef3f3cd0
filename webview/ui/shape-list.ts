import { isVisible, type ListedShape } from '../../src/scene/scene';
import { element } from '../dom';
import { changeSettings, onSettingsChange, settings } from '../host';
import { surfaceColourOf } from '../styles';
import { checkbox } from './controls';
import { flatButton } from './widgets';

/** The file's shapes, each with a check box that overrides what the file shows. */
export class ShapeList {
  private readonly rows = element('div', 'rows');
  private readonly empty = element('p', 'remark', 'This file has no shape.');
  private readonly reset = flatButton('Show what the file shows', 'Undo the choices made here', () =>
    changeSettings({ visibility: [] }),
  );
  readonly root = element('div', 'shapes', this.rows, this.empty, this.reset);
  private listed: readonly ListedShape[] = [];
  private boxes: ReturnType<typeof checkbox>[] = [];

  constructor() {
    onSettingsChange(() => this.followSettings());
  }

  update(listed: readonly ListedShape[]): void {
    if (JSON.stringify(listed) === JSON.stringify(this.listed)) return;
    this.listed = listed;
    this.boxes = listed.map((shape) => {
      const { name, rank } = shape;
      const box = checkbox(name, name, isVisible(shape, settings().visibility), (visible) => choose(shape, visible));
      const swatch = element('span', 'swatch');
      swatch.style.background = `var(--cage-${surfaceColourOf(rank)})`;
      box.replaceChildren(element('span', 'name', name), swatch);
      return box;
    });
    this.rows.replaceChildren(...this.boxes);
    this.followSettings();
  }

  private followSettings(): void {
    const { visibility } = settings();
    this.listed.forEach((shape, index) => (this.boxes[index].checked = isVisible(shape, visibility)));
    this.empty.hidden = this.listed.length > 0;
    this.reset.hidden = this.listed.every((shape) => isVisible(shape, visibility) === shape.shownByFile);
  }
}

/** A shape that is put back as the file has it follows the file again. */
function choose(shape: ListedShape, visible: boolean): void {
  const { visibility } = settings();
  if (visible === isVisible(shape, visibility)) return;
  const others = visibility.filter(([name]) => name !== shape.name);
  changeSettings({ visibility: visible === shape.shownByFile ? others : [...others, [shape.name, visible]] });
}
