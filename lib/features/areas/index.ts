import { z } from 'zod';
import type { Feature } from '../../railway/feature';
import { only } from '../../railway/kinds/kind';
import type { Railway } from '../../railway/railway';
import { areaOf, areaRefusal, goneKey, heldAtStop, otherDesk } from './control';
import { areaEvents } from './events';
import { FREE, rememberAreas, storedAreasMemory } from './memory';
import { areaSettings } from './settings';
import { areaParticulars, areaView } from './wire';
import type { AreaView } from './wire';

function areaViews({ site, memory }: Railway, desks: string[]): AreaView[] {
  return site.areas.map((area) => {
    const known = memory.areas.get(area.id) ?? FREE;
    const alarmed = memory.alarms.get(goneKey(area.id))?.active === true;
    return { ...area, ...known, gone: alarmed && known.terms === 'held' && !desks.includes(known.holder ?? '') };
  });
}

/** Areas of control: who works what, handovers, and all signals to stop. */
export const areas: Feature = {
  settings: areaSettings,
  events: areaEvents,
  memory: storedAreasMemory,
  remember: rememberAreas,
  deskCommands: {
    'area.take': { label: 'Take control of' },
    'area.force': { label: 'Take by force' },
    'area.release': { label: 'Give up' },
    'area.offer': { label: 'Offer' },
    'area.accept': { label: 'Accept' },
    'area.decline': { label: 'End the offer of' },
    'area.stop': { label: 'All signals to stop in' },
    'area.resume': { label: 'Resume working in' },
  },
  particulars: { schema: areaParticulars.shape, words: ({ to }) => only(to && `to ${to}`) },
  centre: { schema: { areas: z.array(areaView) }, of: (railway, desks) => ({ areas: areaViews(railway, desks) }) },
  controlRefusal: (interlocking, picture, user) => areaRefusal(areaOf(picture.centre, interlocking), picture, user),
  stopRefusal: heldAtStop,
  inForce: ({ centre }) =>
    centre.areas.flatMap(({ name, stopped }) => (stopped ? { place: name, text: 'all signals held at stop' } : [])),
  interlockingsNamed: (name, site) => site.areas.find(({ id }) => id === name)?.interlockings,
  otherDesk,
};
