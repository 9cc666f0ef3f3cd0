import { type Box, declutter, type LabelWish } from '../../src/scene/declutter';
import { labelOf, MARK_KINDS, type MarkKind } from '../../src/scene/scene';
import { element } from '../dom';
import type { Layers } from '../host';
import { isShown, MARKER_STYLES } from '../styles';
import type { CameraRig } from './camera';
import type { SeenMark } from './mark-probe';

interface Wish extends LabelWish, SeenMark {
  readonly kind: MarkKind;
  readonly room: number;
}

/** The numbers beside the marks, as text over the canvas. */
export class Labels {
  readonly root = element('div', 'labels');
  private placed: { readonly wish: Wish; readonly box: Box; readonly label: HTMLElement }[] = [];

  constructor(private readonly rig: CameraRig) {}

  /** Labels as many of the marks as stay legible: rare values first, then those with the most room. */
  choose(seen: readonly SeenMark[], layers: Layers, obstacles: Box[]): void {
    const wishes = seen.map((mark) => this.wishFor(mark)).filter(({ kind }) => isShown(kind, layers));
    const frequency = new Map<string, number>();
    for (const { kind, text } of wishes) frequency.set(kind + text, (frequency.get(kind + text) ?? 0) + 1);
    const rankOf = ({ kind, text }: Wish): number => frequency.get(kind + text)!;
    wishes.sort((a, b) => rankOf(a) - rankOf(b) || b.room - a.room);

    const view = { width: this.root.clientWidth, height: this.root.clientHeight };
    this.placed = declutter(wishes, view, obstacles).map(({ wish, box }) => {
      const label = element('span', 'label', wish.text);
      label.dataset.kind = wish.kind;
      label.style.width = `${box.width}px`;
      return { wish, box, label };
    });
    this.root.replaceChildren(...this.placed.map(({ label }) => label));
    this.follow();
  }

  /** Keeps the chosen labels with their marks while the camera or the points move. */
  follow(): void {
    for (const { wish, box, label } of this.placed) {
      const { x, y } = this.rig.onScreen(wish.shape.markAt(wish.mark));
      label.style.translate = `${Math.round(box.left + x - wish.x)}px ${Math.round(box.top + y - wish.y)}px`;
    }
  }

  clear(): void {
    this.placed = [];
    this.root.replaceChildren();
  }

  private wishFor({ shape, mark }: SeenMark): Wish {
    const { markKinds, markValues, markSpacings } = shape.buffers;
    const kind = MARK_KINDS[markKinds[mark]];
    const point = shape.markAt(mark);
    const room = markSpacings[mark] * this.rig.pixelsPerUnitAt(point);
    const marker = MARKER_STYLES[kind];
    return {
      ...this.rig.onScreen(point),
      shape,
      mark,
      kind,
      room,
      text: labelOf(kind, markValues[mark]),
      clearance: marker ? 0.7 * marker.radius * Math.min(1, Math.max(0.5, room / 45)) : 0,
      repeatDistance: !marker ? 130 : room < 45 ? 70 : 0,
    };
  }
}
