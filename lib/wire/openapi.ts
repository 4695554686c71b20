import { z } from 'zod';
import { commandMessage, serverMessage } from './messages';
import { roles } from './roles';
import { routes } from './routes';
import type { Route } from './routes';

type Schema = z.core.JSONSchema.BaseSchema;

function schemaOf(type: z.ZodType, io: 'input' | 'output'): Schema {
  const schema = z.toJSONSchema(type, { io });
  delete schema.$schema;
  // Fields may be added to any answer.
  return JSON.parse(
    JSON.stringify(schema, (key, value: unknown) =>
      key === 'additionalProperties' && value === false ? undefined : value,
    ),
  ) as Schema;
}

const parametersOf = ({ properties = {}, required = [], allOf = [] }: Schema): object[] => [
  ...Object.entries(properties).map(([name, schema]) => ({
    name,
    in: 'query',
    required: required.includes(name),
    schema,
  })),
  ...allOf.flatMap(parametersOf),
];

const json = (schema: Schema): object => ({ 'application/json': { schema } });

function operationOf(path: string, { summary, access, query, body, answer, type }: Route): object {
  const inPath = [...path.matchAll(/:(\w+)/g)].map(([, name]) => ({
    name,
    in: 'path',
    required: true,
    schema: { type: 'string' },
  }));
  return {
    summary,
    security: access ? [{ session: [] }] : [],
    'x-roles': access && roles.filter((role) => access.may(role)),
    parameters: [...inPath, ...(query ? parametersOf(schemaOf(query, 'input')) : [])],
    requestBody: body && { required: true, content: json(schemaOf(body, 'input')) },
    responses: {
      200: { description: summary, content: type ? { [type]: {} } : json(answer ? schemaOf(answer, 'output') : {}) },
      default: { description: 'A refusal', content: json(schemaOf(z.object({ error: z.string() }), 'output')) },
    },
  };
}

/** The API as OpenAPI 3.1. `cookie` is the name of this listener's session cookie. */
export function openApi(cookie: string): object {
  const paths: Record<string, Record<string, object>> = {};
  for (const [key, route] of Object.entries(routes)) {
    const [method = '', path = ''] = key.split(' ');
    (paths[path.replace(/:(\w+)/g, '{$1}')] ??= {})[method.toLowerCase()] = operationOf(path, route);
  }
  return {
    openapi: '3.1.0',
    info: { title: 'Signaldesk', version: '1' },
    paths,
    components: {
      securitySchemes: { session: { type: 'apiKey', in: 'cookie', name: cookie } },
      schemas: { CommandMessage: schemaOf(commandMessage, 'input'), ServerMessage: schemaOf(serverMessage, 'output') },
    },
  };
}
