import type { AlarmRaiser } from '../../../railway/alarms/raiser';
import { stateOf } from '../../../railway/picture';
import type { Railway } from '../../../railway/railway';
import type { WorksiteView } from '../wire';

/** Raises and clears the alarms of one worksite. One whose object has lost integrity stays as it is. */
export function alarmWorksite(
  { id, tracks, objects }: WorksiteView,
  stage: 'inForce' | 'lifting' | 'lifted',
  railway: Railway,
  alarms: AlarmRaiser,
): void {
  const set = (code: string, found: string[], words: string, advice: string, delayMs = 0): void => {
    const key = `worksite:${id}${code}`;
    const unseen = railway.view(railway.memory.alarms.get(key)?.object ?? '')?.integrity === 'lost';
    const present = stage !== 'lifted' && (found.length > 0 || (unseen ? undefined : false));
    const message = `Worksite ${id} ${words} ${found.join(', ')}`;
    alarms.set(key, present, { object: found[0] ?? null, priority: 'high', message, advice }, delayMs);
  };
  // A link that was down, or a crash part-way through, can leave it with fewer vital blocks than it could have.
  const weak = objects.filter((each) => {
    const view = railway.view(each);
    return view?.integrity === 'ok' && !view.blocks[0]?.vital && railway.network.find(each)?.controls.includes('block');
  });
  set(
    '',
    stage === 'inForce' ? weak : [],
    'is not blocked in the interlocking at',
    'Signaldesk alone holds it. Choose "Make vital" in the protection register.',
    railway.site.timing.commandMs,
  );
  set(
    '/train',
    tracks.filter((each) => stateOf(railway, 'track', each)?.occupied),
    'is occupied at',
    'Unless it is the work that occupies it, warn the holder at once.',
  );
  set(
    '/route',
    objects.filter((each) => stateOf(railway, 'route', each)?.set),
    'has a route set into it:',
    'Blocking does not cancel a route. Do not give the line up until it has gone.',
  );
}
