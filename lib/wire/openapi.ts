import { z } from 'zod';
import { actingQuery } from './http';
import { commandMessage, serverMessage } from './messages';
import { roles } from './roles';
import { routes } from '../railway/api/routes';
import type { Route } from '../railway/api/routes';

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

function operationOf(path: string, { summary, access, query, body, answer, type, statuses = [200] }: Route): object {
  const inPath = [...path.matchAll(/:(\w+)/g)].map(([, name]) => ({
    name,
    in: 'path',
    required: true,
    schema: { type: 'string' },
  }));
  const content = type ? { [type]: {} } : json(answer ? schemaOf(answer, 'output') : {});
  return {
    summary,
    security: access ? [{ session: [] }] : [],
    'x-roles': access && roles.filter((role) => access.may(role)),
    parameters: [
      ...inPath,
      ...[query, access && actingQuery].flatMap((each) => (each ? parametersOf(schemaOf(each, 'input')) : [])),
    ],
    requestBody: body && { required: true, content: json(schemaOf(body, 'input')) },
    responses: {
      ...Object.fromEntries(
        statuses.map((status) => [status, { description: summary, ...(![101, 302].includes(status) && { content }) }]),
      ),
      default: { description: 'A refusal', content: json(schemaOf(z.object({ error: z.string() }), 'output')) },
    },
  };
}

/** The API as OpenAPI 3.1. `cookie` is the name of this listener's session cookie, `served` are its routes, and `base` is what comes before them. */
export function openApi(cookie: string, served: ReadonlySet<string>, base = ''): object {
  const paths: Record<string, Record<string, object>> = {};
  for (const [key, route] of Object.entries(routes).filter(([each]) => served.has(each))) {
    const [method = '', path = ''] = key.split(' ');
    (paths[path.replace(/:(\w+)/g, '{$1}')] ??= {})[method.toLowerCase()] = operationOf(path, route);
  }
  return {
    openapi: '3.1.0',
    info: { title: 'Signaldesk', version: '1' },
    servers: base ? [{ url: base }] : undefined,
    paths,
    components: {
      securitySchemes: { session: { type: 'apiKey', in: 'cookie', name: cookie } },
      schemas: { CommandMessage: schemaOf(commandMessage, 'input'), ServerMessage: schemaOf(serverMessage, 'output') },
    },
  };
}
