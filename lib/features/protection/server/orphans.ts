import { confirmed } from '../../../server/core/commands/handler';
import type { Handler } from '../../../server/core/commands/handler';
import type { Recorder } from '../../../server/core/recorder';
import { orphanKey, orphansIn } from '../orphans';

/** After a change of site, reports the protection whose object has gone. */
export function alarmOrphans({ railway, alarms }: Recorder): void {
  for (const [id, blocks] of orphansIn(railway)) {
    const words = blocks.map(({ reason, by }) => `"${reason}", by ${by}`).join('; ');
    const { worksite, holder } = blocks.find((block) => block.worksite) ?? {};
    alarms.set(orphanKey(id), true, {
      object: null,
      priority: 'high',
      message: `${id} is blocked (${words}) but is no longer in the site`,
      advice: worksite
        ? `It is part of worksite ${worksite}, for ${holder}. Protect that afresh, then lift ${worksite}.`
        : `Block whatever replaced it, then give "${id} unblock".`,
    });
  }
}

export function clearOrphan(id: string, { railway, alarms }: Recorder): void {
  const alarm = railway.memory.alarms.get(orphanKey(id));
  if (alarm) alarms.set(orphanKey(id), false, alarm);
}

/** Removes the block of an object that has left the site. */
export function unblockOrphan(recorder: Recorder): Handler {
  const { memory, network } = recorder.railway;
  return {
    takes: ({ target }) => !network.find(target) && memory.blocks.has(target),
    check({ target, user }) {
      const { worksite } = memory.blocks.get(target)?.find((block) => block.worksite) ?? {};
      if (worksite) return `${target} belongs to worksite ${worksite}, which is lifted as a whole`;
      return (report) => {
        recorder.record({ type: 'unblocked', object: target, by: user.name });
        clearOrphan(target, recorder);
        report({ status: 'sent', reason: `Removing the block from ${target}` });
        report(confirmed(`Block removed from ${target}`));
      };
    },
  };
}
