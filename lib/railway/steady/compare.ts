import type { KindName } from '../../model/objects';
import type { SteadyMemory } from '../journal/memory';
import type { SteadyControlSpec, SteadyContext } from './steady-control';

export type Comparison =
  /** The indications show the journal's position, and no other. */
  | { is: 'agreed'; position: string }
  /** They are what the journal's position would give, but another could give them too. */
  | { is: 'possible'; position: string }
  /** They tell nothing. */
  | { is: 'hidden'; position: string | undefined }
  /** They are not. It is `unsure` if they do not say which other position it has. */
  | { is: 'different'; position: string; found: string; unsure: boolean }
  /**
   * The journal does not know. It is `unsure` if they cannot tell whether the last command arrived, and a `guess` if they
   * allow several positions and the journal has none of them.
   */
  | { is: 'new'; found: string; unsure: boolean; guess: boolean };

/** Compares what the journal has of a steady control with what the interlocking indicates. */
export function compare(
  spec: SteadyControlSpec<KindName>,
  known: SteadyMemory = {},
  context: SteadyContext<KindName>,
): Comparison {
  const allowed = spec.allowed(context);
  const position = known.position ?? known.unproved;
  if (!allowed) return { is: 'hidden', position: known.wanted ? undefined : position };
  if (known.wanted || position === undefined) {
    const found = position !== undefined && allowed.includes(position) ? position : allowed[0];
    const open = allowed.length > 1;
    return {
      is: 'new',
      found,
      unsure: open && allowed.includes(known.wanted ?? ''),
      guess: open && found !== position,
    };
  }
  if (allowed.includes(position)) return { is: allowed.length === 1 ? 'agreed' : 'possible', position };
  // The interlocking was not following this control when it was last sent, so that is no sign of a change.
  if (allowed[0] === known.shown && position !== spec.permissive) return { is: 'possible', position };
  return { is: 'different', position, found: allowed[0], unsure: allowed.length > 1 };
}
