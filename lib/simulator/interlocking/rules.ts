/** The locking rules that the proof takes away one at a time, to show that it would notice. */
export const ruleNames = [
  'opposing routes',
  'diamonds',
  'overlaps',
  'blocks',
  'route locking of points',
  'track locking of points',
  'track proving',
  'points detection',
  'approach locking',
  'locking ahead of a train',
  'slow-to-pick repeats',
  'power-off protection',
  'single-line direction',
  'gauge discrimination',
  'approach locking timer',
  'release behind a train',
] as const;

export type Rule = (typeof ruleNames)[number];

/** Whether a rule is in force. Outside the proof, every one always is. */
export type InForce = (rule: Rule) => boolean;
