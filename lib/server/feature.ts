/** What a feature's server part declares. */
import type { FastifyInstance } from 'fastify';
import type { History } from '../journal/history';
import type { ObjectDef } from '../model/objects';
import type { Site } from '../model/site';
import { featureNames } from '../railway/catalogue';
import type { Command } from '../railway/commands/command';
import type { Railway } from '../railway/railway';
import { registry } from '../util/registry';
import type { Clock } from '../util/time/clock';
import type { Appearance } from '../wire/simulation';
import type { Dispatcher } from './core/commands/dispatcher';
import type { Executor } from './core/commands/executor';
import type { ExtraSteps } from './core/commands/flight';
import type { Handlers, Request } from './core/commands/handler';
import type { FieldParts } from './core/links/link-plan';
import type { Recorder } from './core/recorder';

/** What the active server gives a feature to work with. */
export interface Core extends FieldParts {
  railway: Railway;
  recorder: Recorder;
  executor: Executor;
  dispatcher: Dispatcher;
}

/** A feature while its server is the active one. Every part is optional. */
export interface RunningFeature {
  handlers?: Handlers;
  /** Other commands that must go before one's own controls, and after it has ended. */
  extraSteps?(command: Command, def: ObjectDef, request: Request): ExtraSteps | undefined;
  /** The routes that need the server that works the railway. */
  routes?(app: FastifyInstance): void;

  /** Called before any link is opened. In a demo, the whole railway is `reservedFor` one account. */
  start?(reservedFor: string | undefined): void;
  everySecond?(): void;
  everyMinute?(): void;
  /** Closes its own links, beside the field's. */
  close?(): Promise<void>;
  /** Called last, to end its timers. */
  stop?(): void;

  /** One more window of a signaller or a supervisor has connected. Returns what to call when it goes. */
  arrive?(name: string): () => void;
  /** In a demo: the simulator is about to start again with an empty railway, or trains have appeared in it. */
  simulatorRestarting?(): void;
  trainsAppeared?(seen: { day: number; trains: readonly Appearance[] }): void;
}

export interface ServerFeature {
  /** Opens what it needs from outside. It is called before anything is said to the field, and may refuse the start. */
  open?(site: Site, clock: Clock): Promise<Partial<FieldParts>>;
  run(core: Core): RunningFeature;
  /** The routes that only show the railway, which a viewer server has too. `viewer` says that it is one. */
  viewingRoutes?(app: FastifyInstance, railway: Railway, viewer: boolean): void;
  /** The routes that only read the journal, which the replay of a file has too. */
  historyRoutes?(app: FastifyInstance, history: History): void;
}

/** By the name of the feature. */
export const serverFeatures = registry<Record<string, ServerFeature>>('The features of lib/features/server.ts');

/** In the order of their pure parts. */
export const serverParts = serverFeatures.derive((named) =>
  featureNames().flatMap((name): [string, ServerFeature][] => (named[name] ? [[name, named[name]]] : [])),
);

export async function openFeatures(site: Site, clock: Clock): Promise<Partial<FieldParts>> {
  const opened: Partial<FieldParts> = {};
  for (const [, feature] of serverParts()) Object.assign(opened, await feature.open?.(site, clock));
  return opened;
}
