import type { EventSpecs } from '../../railway/journal/events';

export type OverrideEvent = { type: 'override'; object: string; stage: OverrideStage; by?: string; route?: string };

declare module '../../railway/journal/events' {
  interface Events {
    override: OverrideEvent;
  }
}

export type OverrideStage = 'commissioned' | 'tested' | 'silenced' | 'restored' | 'synchronised' | 'left';

const stages = {
  commissioned: 'first seen, so its first test is due in a week',
  tested: 'weekly SIGNALS ON test passed, recorded',
  silenced: 'failure alarm silenced',
  restored: 'indications restored',
  synchronised: 'synchronised',
  left: 'no longer seen to be at AUTO, so no route counts as synchronised',
};

export const overrideEvents: EventSpecs<OverrideEvent> = {
  override: {
    kind: 'automation',
    affects: ({ object }, { network }) =>
      network.allIn(network.findOf('equipment', object)?.serves ?? '').map(({ id }) => id),
    words: (event) =>
      `Override ${event.object}: ${event.route ? `route ${event.route} ` : ''}${stages[event.stage]}${event.by ? ` by ${event.by}` : ''}`,
  },
};
