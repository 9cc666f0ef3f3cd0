import type { Gesture } from '../../src/scene/editing';
import { tellHost } from '../host';

interface Holder {
  /** Hears that its gesture is over, and whether the change stays. */
  ended(kept: boolean): void;
}

/** The one change that the user may be making, with the gizmo, the keys or a slider. */
export class Gestures {
  private holder?: Holder;

  constructor(private readonly onShow: () => void) {
    // A page that was loaded again may have left one unfinished.
    tellHost({ type: 'gestureEnd', keep: false });
    addEventListener('blur', () => this.end(true));
    addEventListener(
      'keydown',
      (event) => {
        if (event.key !== 'Escape' || !this.holder) return;
        event.stopPropagation();
        this.end(false);
      },
      { capture: true },
    );
  }

  isHeldBy(holder: Holder): boolean {
    return this.holder === holder;
  }

  get isActive(): boolean {
    return !!this.holder;
  }

  show(holder: Holder, gesture: Gesture): void {
    if (this.holder !== holder) this.end(true);
    this.holder = holder;
    this.onShow();
    tellHost({ type: 'gesture', gesture });
  }

  end(keep: boolean): void {
    const { holder } = this;
    if (!holder) return;
    this.holder = undefined;
    tellHost({ type: 'gestureEnd', keep });
    holder.ended(keep);
  }
}
