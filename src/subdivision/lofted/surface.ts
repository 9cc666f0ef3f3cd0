import type { Cage } from '../../mesh/cage';
import type { Vector } from '../../numerics/vector';
import { PatchNode } from '../patch-node';
import { ShapeSurface } from '../shape-surface';
import { loftedPatchesOf } from './shapes';

export class LoftedSurface extends ShapeSurface {
  constructor(cage: Cage) {
    super(cage, loftedPatchesOf(cage));
  }

  protected override limitOfCorner(corner: number): Vector {
    const path = this.patches.pathFrom(corner);
    return this.evaluateNode(PatchNode.root(path, this.cage.positions), 0, 0).position;
  }
}
