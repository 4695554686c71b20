import { Container, Text } from 'pixi.js';
import type { Desk } from '../../../lib/client/desk';
import { isPlaceholder } from '../../../lib/features/describer/berths';
import type { BerthDef } from '../../../lib/model/describer';
import { boxAround, overlaps } from '../../../lib/model/geometry';
import type { Box, Point } from '../../../lib/model/geometry';
import { stateOf } from '../../../lib/railway/picture';
import { BoxIndex } from '../../../lib/model/box-index';
import type { Camera } from '../../diagram/camera';
import { Drawn } from '../../diagram/drawn';
import type { DiagramLayer } from '../../diagram/layer';
import { MONO } from '../../diagram/lettering';
import { palette } from '../../diagram/palette';
import { HEAD_RADIUS, signalPose } from '../../diagram/places';
import { BERTH, berthBox, inkOf } from './berth-symbol';
import type { BerthLook } from './berth-symbol';

const SIZE_PX = { least: 11, most: 28 };

interface Shown {
  id: string;
  text: string;
  look: BerthLook;
  box: Box;
  at: Point;
}

/** Train descriptions. Like labels they are drawn unscaled, and never smaller than can be read. */
export class Descriptions implements DiagramLayer {
  readonly container = new Container();
  private readonly made = new Map<string, { holder: Container; box: Drawn; text: Text }>();
  private shown: Shown[] = [];
  private key = '';

  constructor(private readonly desk: Desk) {}

  /** The room that they now take, in the site's units. */
  get boxes(): Box[] {
    return this.shown.flatMap(({ box, look }) => (look.state === 'empty' ? [] : box));
  }

  pickAt(at: Point): (() => void) | undefined {
    const found = this.shown.find(({ box }) => overlaps(box, boxAround([at], 1)));
    return found && (() => this.desk.parts.trains.select(found.id, false));
  }

  /** Returns whether they now look different. */
  prepare(camera: Camera, pixelRatio: number, moved: boolean): boolean {
    const sizePx = Math.max(SIZE_PX.least, Math.min(SIZE_PX.most, Math.round(BERTH.size * camera.scale)));
    const size = { width: (BERTH.width * sizePx) / BERTH.size, height: (BERTH.height * sizePx) / BERTH.size };
    this.shown = this.choose(size.width / camera.scale / 2, size.height / camera.scale / 2, camera.visible);
    const key = JSON.stringify(this.shown.map(({ id, text, look }) => [id, text, look]));
    if (key === this.key && !moved) return false;
    this.key = key;
    for (const { holder } of this.made.values()) holder.visible = false;
    const snap = (px: number): number => Math.round(px * pixelRatio) / pixelRatio;
    for (const { id, text: words, look, at } of this.shown) {
      const { holder, box, text } = this.partsOf(id);
      const { px, py } = camera.siteToPixel(at);
      holder.visible = true;
      holder.position.set(snap(px), snap(py));
      box.show(berthBox(look, { x: 0, y: 0 }, size));
      box.prepare(() => true, true);
      text.text = words;
      text.style.fontSize = sizePx;
      if (text.style.fill !== palette[inkOf(look)]) text.style.fill = palette[inkOf(look)];
      if (text.resolution !== pixelRatio) text.resolution = pixelRatio;
      text.position.set(snap(-text.width / 2), snap(-text.height / 2));
    }
    return true;
  }

  destroy(): void {
    for (const { box } of this.made.values()) box.destroy();
  }

  /** Where two would overlap, the later stands just above or below its place, and failing that is left out. */
  private choose(halfWidth: number, halfHeight: number, visible: Box): Shown[] {
    const wanted = [...this.desk.store.parts.berths.defs.values()].flatMap((def) => {
      const look = def.at && this.lookOf(def);
      return look && def.at
        ? {
            id: def.id,
            at: this.clearOfSignal(def.at, def.signal, halfWidth, halfHeight),
            look,
            text: this.desk.store.parts.berths.view(def.id)?.description ?? (look.state === 'unheard' ? '????' : ''),
          }
        : [];
    });
    const rank = ({ look }: (typeof wanted)[number]): number =>
      look.selected ? 0 : look.state === 'empty' || look.state === 'unheard' ? 2 : 1;
    const [shown, taken] = [[] as Shown[], new BoxIndex<{ box: Box }>()];
    for (const each of wanted.sort((a, b) => rank(a) - rank(b))) {
      const spots = (rank(each) < 2 ? [0, -1, 1] : [0]).map((shift) => {
        const at = { x: each.at.x, y: each.at.y + shift * halfHeight * 2.05 };
        return {
          at,
          box: { left: at.x - halfWidth, right: at.x + halfWidth, top: at.y - halfHeight, bottom: at.y + halfHeight },
        };
      });
      const spot = spots.find(({ box }) => !taken.overlaps(box));
      if (!spot || !overlaps(spot.box, visible)) continue;
      shown.push({ ...each, ...spot });
      taken.add(spot);
    }
    return shown;
  }

  /** A box that is drawn larger than its scale grows away from its signal, so as never to hide the aspect. */
  private clearOfSignal(at: Point, signal: string | undefined, halfWidth: number, halfHeight: number): Point {
    const def = this.desk.store.network.findOf('signal', signal ?? '');
    const head = def && signalPose(def).at;
    if (!head) return at;
    const [dx, dy] = [at.x - head.x, at.y - head.y];
    const [shortX, shortY] = [halfWidth + HEAD_RADIUS - Math.abs(dx), halfHeight + HEAD_RADIUS - Math.abs(dy)];
    if (shortX <= 0 || shortY <= 0) return at;
    return dy !== 0 && shortY < shortX
      ? { x: at.x, y: at.y + Math.sign(dy) * shortY }
      : { x: at.x + Math.sign(dx) * shortX, y: at.y };
  }

  /** An empty berth is drawn only if it is selected, or has no signal to stand for it. */
  private lookOf({ id, signal, track = '' }: BerthDef): BerthLook | undefined {
    const { store, parts } = this.desk;
    const [view, selected] = [store.parts.berths.view(id), parts.trains.berth === id];
    const fed = store.network.find(signal ?? '')?.feed !== undefined;
    if (!view?.description) {
      if (fed && store.status !== 'connecting' && (!view || view.doubt)) return { state: 'unheard', selected };
      return selected || !signal ? { state: 'empty', selected } : undefined;
    }
    const sure = view.note ? 'note' : isPlaceholder(view.description) && !fed ? 'placeholder' : 'live';
    const state = view.doubt ? 'lastKnown' : sure;
    return {
      state,
      selected,
      occupied: stateOf(store, 'track', track)?.occupied,
      blocked: Boolean(store.view(track)?.blocks.length),
    };
  }

  private partsOf(id: string): { holder: Container; box: Drawn; text: Text } {
    const known = this.made.get(id);
    if (known) return known;
    const parts = {
      holder: this.container.addChild(new Container()),
      box: new Drawn(),
      text: new Text({ style: { fontFamily: MONO, fontWeight: '700' } }),
    };
    parts.holder.addChild(parts.box.container, parts.text);
    this.made.set(id, parts);
    return parts;
  }
}
