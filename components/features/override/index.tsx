import type { ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import type { AreaView } from '../../../lib/features/areas/wire';
import { overrideOf, overridesIn } from '../../../lib/features/override/override';
import { OverridePanel } from './OverridePanel';
import { sample } from '../../diagram/legend';
import { demarcation, edgeMark } from './demarcation';
import type { BrowserFeature } from '../../ui/feature';

import './override.css';

function AreaOverrides({ desk, area }: { desk: Desk; area: AreaView }): ReactNode {
  return overridesIn(desk.store.network).map(
    (def) =>
      area.interlockings.includes(def.interlocking) && (
        <button key={def.id} className="link" onClick={() => desk.select(def)}>
          Override {def.label}
        </button>
      ),
  );
}

export const override: BrowserFeature = {
  BesideArea: AreaOverrides,
  controls(desk, def) {
    const own = def.kind === 'equipment' && def.serves && overrideOf(def.serves, desk.store.network);
    return own ? <OverridePanel desk={desk} def={own} /> : undefined;
  },
  shapes: demarcation,
  legend: () => ({
    Track: [
      {
        meaning: 'Edge of a failed remote control (flashes)',
        shapes: [
          ...sample('', { lost: true }).shapes,
          ...edgeMark([
            { x: 0, y: 0 },
            { x: 40, y: 0 },
          ]),
        ],
      },
    ],
  }),
};
