import { z } from 'zod';
import { serverView } from '../wire/servers';
import type { ServerView } from '../wire/servers';
import { features, fromCatalogue } from './catalogue';
import type { Railway } from './railway';

/** How the control centre stands. Features add lists of their own. */
export interface Centre {
  /** The signallers and supervisors who are connected. */
  desks: string[];
  /** In a cluster. */
  servers?: ServerView[];
}

const featureShape = fromCatalogue(({ features }) =>
  features.reduce<z.ZodRawShape>((all, { centre }) => ({ ...all, ...centre?.schema }), {}),
);

export const centreSchema: () => z.ZodType<Centre> = fromCatalogue(
  () =>
    z.object({
      ...featureShape(),
      desks: z.array(z.string()),
      servers: z.array(serverView).optional(),
    }) as unknown as z.ZodType<Centre>,
);

export const emptyCentre = fromCatalogue((): Centre =>
  centreSchema().parse(Object.fromEntries(['desks', ...Object.keys(featureShape())].map((name) => [name, []]))),
);

export function centreOf(railway: Railway, desks: string[]): Centre {
  const { servers } = railway.memory;
  const own = { ...emptyCentre(), desks, ...(servers.size > 0 && { servers: [...servers.values()] }) };
  return features().reduce<Centre>((all, { centre }) => ({ ...all, ...centre?.of(railway, desks) }), own);
}
