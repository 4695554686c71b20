import type { LinkDef } from '../../model/links';
import type { DefOf, KindName } from '../../model/objects';
import type { Aspects } from '../interlocking/aspects';
import type { Interlocking } from '../interlocking/interlocking';
import type { Lineside } from '../interlocking/lineside';
import type { Trackside } from '../interlocking/trackside';

export interface Equipment {
  trackside: Trackside;
  interlocking: Interlocking;
  aspects: Aspects;
  lineside: Lineside;
  /** The level last received for each control, by `OBJECT FUNCTION`. */
  controls: Map<string, boolean>;
  /** For a kind to keep what a pulse has changed, by `OBJECT NAME`. A restart of the railway empties it. */
  latches: Map<string, boolean>;
}

/** How one kind of object behaves on the ground. It shares no logic with the server's idea of that kind. */
export interface SimulatedKind<K extends KindName> {
  /** Every indication that it could give, by function. */
  indications(def: DefOf<K>, equipment: Equipment, when: { nowMs: number; link: LinkDef }): Record<string, boolean>;
  /** Called for each message that changes one of its controls. */
  obey?(
    def: DefOf<K>,
    equipment: Equipment,
    controls: { level: (name: string) => boolean; rose: (name: string) => boolean; nowMs: number },
  ): void;
}
