import swagger from '@fastify/swagger';
import type { FastifyInstance } from 'fastify';
import { jsonSchemaTransform } from 'fastify-type-provider-zod';
import { z } from 'zod';
import { commandMessage, serverMessage } from '../../railway/api/messages';
import { must } from '../../util/collections';
import { roles } from '../../wire/roles';

/** Fields may be added to any answer or message, so no schema is closed. */
const opened = <T>(description: T): T =>
  JSON.parse(
    JSON.stringify(description, (key, value: unknown) =>
      key === '$schema' || (key === 'additionalProperties' && value === false) ? undefined : value,
    ),
  ) as T;

const securityFor = (cookie: string) => ({ session: { type: 'apiKey', in: 'cookie', name: cookie } }) as const;

/** Add this before any route that it is to describe. */
export async function collectRoutes(app: FastifyInstance): Promise<void> {
  await app.register(swagger, {
    openapi: {
      openapi: '3.1.0',
      info: { title: 'Signaldesk', version: '1' },
      components: { securitySchemes: securityFor('') },
    },
    transform(given) {
      const { access } = must(given.route.config?.route, 'route');
      // The WebSocket plugin would hide its route.
      const { schema, url } = jsonSchemaTransform({ ...given, schema: { ...given.schema, hide: false } });
      const open = access === 'anyone';
      const who = {
        security: open ? [] : [{ session: [] }],
        'x-roles': open ? undefined : roles.filter((role) => access.may(role)),
      };
      return { url, schema: { ...schema, ...who } };
    },
  });
}

/** The API as OpenAPI 3.1. `cookie` is the name of this listener's session cookie, and `base` is what comes before its routes. */
export const openApi = (app: FastifyInstance, cookie: string, base: string): Record<string, unknown> =>
  opened({
    ...app.swagger(),
    servers: base ? [{ url: base }] : undefined,
    components: {
      securitySchemes: securityFor(cookie),
      schemas: {
        CommandMessage: z.toJSONSchema(commandMessage(), { io: 'input' }),
        ServerMessage: z.toJSONSchema(serverMessage()),
      },
    },
  });
