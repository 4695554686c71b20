import { z } from 'zod';
import { alarm } from '../../wire/alarms';
import { linkView } from '../../wire/links';
import { fromCatalogue } from '../catalogue';
import { centreSchema } from '../centre';
import type { FeatureLists } from '../feature';
import { objectView } from '../views';
import { featureLists } from './messages';

/** The railway as it was shown at one moment. */
export const frameSchema = fromCatalogue(() =>
  z.object({
    seq: z.number(),
    at: z.number(),
    /** Whether `at` is that entry's own time. */
    exact: z.boolean(),
    revision: z.string(),
    /** The latest thing to have happened. */
    event: z.string(),
    /** Why nothing is known of this moment, if nothing is. */
    down: z.string().optional(),
    objects: z.array(objectView()),
    alarms: z.array(alarm),
    links: z.array(linkView),
    centre: centreSchema(),
    ...featureLists(),
  }),
);

export type Frame = z.infer<ReturnType<typeof frameSchema>> & FeatureLists;
