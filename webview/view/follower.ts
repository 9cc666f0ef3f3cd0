import { Box3, type Vector3 } from 'three';
import type { Pose } from '../host';
import type { CameraRig } from './camera';

/** Keeps a growing model in view until the user takes the camera. */
export class Follower {
  /** Until the focus leaves the preview. */
  paused = false;
  private readonly known = new Box3();
  /** The last move, which is taken back when the model is as it was, as after an undo. */
  private last?: { readonly bounds: Box3; readonly from: Pose; readonly to: Pose };

  constructor(private readonly rig: CameraRig) {
    addEventListener('blur', () => (this.paused = false));
  }

  follow(bounds: Box3, hull: () => Iterable<Vector3>): void {
    const { rig, known, last } = this;
    if (known.equals(bounds)) return;
    const before = known.clone();
    known.copy(bounds);
    if (rig.steered || this.paused) return;
    if (last?.bounds.equals(bounds) && !rig.hasLeft(last.to)) {
      rig.pose = last.from;
      return;
    }
    rig.project(bounds);
    if (before.containsBox(bounds) || rig.sees(hull())) return;
    const from = rig.pose;
    rig.frame(hull(), bounds);
    this.last = { bounds: before, from, to: rig.pose };
  }
}
