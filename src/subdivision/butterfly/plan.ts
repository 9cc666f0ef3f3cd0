import type { Cage } from '../../mesh/cage';
import { resolveTags } from '../../mesh/tags';
import { cachedByTopology } from '../../mesh/topology';
import { CagePatches } from '../cage-patches';
import { baseLevelOf, type Level } from '../level';
import { type Net, netOf } from './net';
import { type ButterflyRule, ruleOf } from './rule';
import { TangentTable } from './tangents';
import { type PlacedWindow, WindowTable } from './windows';

/** Windows take about 100 bytes for each corner. Beyond this many their table starts afresh. */
const MOST_CORNERS = 2 ** 20;

/** All of a surface that does not depend on the positions. */
export class Plan {
  readonly net: Net;
  readonly patches: CagePatches;
  readonly rule: ButterflyRule;
  readonly tangents: TangentTable;
  private windows: WindowTable;
  private readonly roots = new Map<number, PlacedWindow>();

  /** @param level the cage's own, or that of its UVs */
  constructor(cage: Cage, level: Level) {
    this.net = netOf(level);
    this.patches = new CagePatches(level, resolveTags(cage).hidden);
    this.rule = ruleOf(cage);
    this.tangents = new TangentTable(this.rule);
    this.windows = new WindowTable(this.rule, this.tangents);
  }

  /** The window of a patch, placed among the vertices of the whole level. */
  root(patch: number): PlacedWindow {
    if (this.windows.size > MOST_CORNERS) {
      this.windows = new WindowTable(this.rule, this.tangents);
      this.roots.clear();
    }
    let root = this.roots.get(patch);
    if (!root) this.roots.set(patch, (root = this.windows.windowAt(this.net, this.patches.origins[patch])));
    return root;
  }
}

export const planOf: (cage: Cage) => Plan = cachedByTopology((cage) => new Plan(cage, baseLevelOf(cage)));
