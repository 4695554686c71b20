/** How a route is declared. The gate enforces its `access`, and the OpenAPI description is made from its schemas. */
import type { WebsocketHandler } from '@fastify/websocket';
import type { FastifyInstance, FastifyReply, FastifyRequest, RouteHandlerMethod, RouteShorthandOptions } from 'fastify';
import type { WebSocket } from 'ws';
import { z } from 'zod';
import { actingQuery } from '../../wire/http';
import { mayInvestigate, maySimulate, maySupervise } from '../../wire/roles';
import type { Role } from '../../wire/roles';

/** Who may use a route, and what anyone else who is signed in is told. */
export interface Access {
  may(role: Role): boolean;
  refusal: string;
}

export const anyRole: Access = { may: () => true, refusal: '' };

export const staff: Access = { may: mayInvestigate, refusal: 'The viewer role cannot read that' };

export const supervisors: Access = { may: maySupervise, refusal: 'Only a supervisor manages accounts' };

export const simulators: Access = { may: maySimulate, refusal: 'The viewer role can change nothing' };

export interface Route<
  Query extends z.ZodObject = z.ZodObject,
  Body extends z.ZodType = z.ZodType,
  Answer extends z.ZodType = z.ZodType,
> {
  summary: string;
  /** `anyone` needs no signing in. */
  access: Access | 'anyone';
  query?: Query;
  body?: Body;
  /** What a caller is told of a body that does not fit, in place of a list of its faults. */
  malformed?(faults: { path: string; message: string }[]): string;
  answer: Answer;
  /** The media type of an answer that is not JSON. */
  type?: string;
  /** Where that is not 200 alone, the statuses of answers that are not refusals. */
  statuses?: number[];
  options?: RouteShorthandOptions;
}

declare module 'fastify' {
  interface FastifyContextConfig {
    route?: Route;
  }
}

/** The answer of a route that only says that it is done; of a redirect or an upgrade; and of one that sends text or a file. */
export const done = z.object({});
export const noBody = z.undefined();
export const file = z.string();

const refusal = z.object({ error: z.string() });

type ParamsOf<Path> = Path extends `${string}:${infer Name}/${infer Rest}`
  ? Record<Name, string> & ParamsOf<Rest>
  : Path extends `${string}:${infer Name}`
    ? Record<Name, string>
    : unknown;

type Key = `${'GET' | 'POST'} /${string}`;
type Answered<Answer extends z.ZodType> = z.output<Answer> | FastifyReply;

function optionsOf(route: Route): RouteShorthandOptions {
  const { summary, access, query, body, answer, type, statuses = [200], options } = route;
  const answers = statuses.map(
    (status) => [status, type ? { content: { [type]: { schema: answer } } } : answer] as const,
  );
  // What a query has beyond its own, such as `base`, must outlast its validation.
  const querystring = (access === 'anyone' ? query : (query ?? done).safeExtend(actingQuery.shape))?.loose();
  return {
    ...options,
    config: { ...options?.config, route },
    schema: {
      summary,
      ...(querystring && { querystring }),
      ...(body && { body }),
      response: { ...Object.fromEntries(answers), default: refusal },
    },
  };
}

/** The compiler holds the handler to the route's `answer`. */
export function serve<Path extends Key, Query extends z.ZodObject, Body extends z.ZodType, Answer extends z.ZodType>(
  app: FastifyInstance,
  key: Path,
  route: Route<Query, Body, Answer>,
  handler: (
    request: FastifyRequest<{ Params: ParamsOf<Path>; Querystring: z.output<Query>; Body: z.output<Body> }>,
    reply: FastifyReply,
  ) => NoInfer<Answered<Answer> | Promise<Answered<Answer>>>,
): void {
  const [method = '', url = ''] = key.split(' ');
  app.route({ ...optionsOf(route), method, url, handler: handler as RouteHandlerMethod });
}

export function serveSocket<Query extends z.ZodObject>(
  app: FastifyInstance,
  url: string,
  route: Omit<Route<Query>, 'answer' | 'statuses'>,
  accept: (socket: WebSocket, request: FastifyRequest<{ Querystring: z.output<Query> }>) => void,
): void {
  app.get(
    url,
    { ...optionsOf({ ...route, answer: noBody, statuses: [101] }), websocket: true },
    accept as WebsocketHandler,
  );
}
