import { Observable } from '../../../lib/client/observable';
import type { StorePart } from '../../../lib/client/feature';
import type { BerthLookup } from '../../../lib/features/describer/commands';
import type { BerthView, FeedBytes } from '../../../lib/features/describer/wire';
import type { BerthDef } from '../../../lib/model/describer';
import type { Layout } from '../../../lib/model/site';
import type { Changes } from '../../../lib/railway/api/messages';

/** The browser's picture of the train describer. */
export class BerthStore extends Observable implements BerthLookup, StorePart {
  readonly defs: ReadonlyMap<string, BerthDef>;
  private readonly views = new Map<string, BerthView>();
  private readonly bytes = new Map<string, FeedBytes['bytes']>();

  constructor({ berths }: Pick<Layout, 'berths'>) {
    super();
    this.defs = new Map(berths.map((def) => [def.id, def]));
  }

  view(id: string): BerthView | undefined {
    return this.views.get(id);
  }

  all(): BerthView[] {
    return [...this.views.values()];
  }

  /** The berths that hold a train's description. */
  trains(): BerthView[] {
    return this.all().filter(({ description, note }) => description !== null && !note);
  }

  ofSignal(signal: string): BerthDef | undefined {
    return [...this.defs.values()].find((def) => def.signal === signal);
  }

  bytesOf(area: string): FeedBytes['bytes'] {
    return this.bytes.get(area) ?? {};
  }

  /** With `whole`, any berth that is left out is not known. */
  apply({ berths, feeds = [] }: Changes, whole: boolean): void {
    if (whole) this.views.clear();
    for (const view of berths ?? []) this.views.set(view.id, view);
    for (const { area, bytes } of feeds) this.bytes.set(area, bytes);
    if (whole || berths || feeds.length > 0) this.notify();
  }

  /** Descriptions stay where they were, as the last known. */
  lose(doubt: string): void {
    for (const view of this.views.values()) this.views.set(view.id, { ...view, doubt, confirmable: undefined });
    this.bytes.clear();
    this.notify();
  }
}

declare module '../../../lib/client/feature' {
  interface StoreParts {
    berths: BerthStore;
  }
}
