import { siteOf } from './loaded';
import { rigFor } from './rig';
import { loopFiles } from './sites';

export const filesWith = (describer) =>
  loopFiles(describer ? { 'site.yaml': [[/$/, `describer:\n  ${describer.join('\n  ')}\n`]] } : {});

/** The crossing loop under a server, with these lines for its describer's settings. */
export async function loop(describer) {
  const rig = await rigFor(siteOf(filesWith(describer)));
  return Object.assign(rig, {
    interpose: (berth, description) => rig.give('berth.interpose', berth, { description }),
    /** `+T` occupies a track and `-T` clears it, once it has picked up. A number is a wait. */
    async show(...steps) {
      for (const step of steps) {
        if (typeof step === 'string') rig[step[0] === '+' ? 'fail' : 'restore']('occupied', step.slice(1));
        await rig.clock.run(typeof step === 'number' ? step : step[0] === '+' ? 300 : 2400);
      }
    },
    active: () => rig.control.railway.alarms().flatMap(({ message, active }) => (active ? message : [])),
  });
}
