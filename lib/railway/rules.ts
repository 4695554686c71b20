/** What the features have to say about whether something may be done. */
import type { User } from '../wire/roles';
import { askFeatures } from './catalogue';
import type { Picture } from './picture';

export const controlRefusal = (interlocking: string | undefined, picture: Picture, user: User): string | undefined =>
  interlocking === undefined
    ? undefined
    : askFeatures((feature) => feature.controlRefusal?.(interlocking, picture, user));

export const stopRefusal = (interlocking: string, picture: Picture): string | undefined =>
  askFeatures((feature) => feature.stopRefusal?.(interlocking, picture));

/** Why no route at all can be set in an interlocking. */
export const suspension = (interlocking: string, picture: Picture): string | undefined =>
  stopRefusal(interlocking, picture) ?? askFeatures((feature) => feature.suspension?.(interlocking, picture));
