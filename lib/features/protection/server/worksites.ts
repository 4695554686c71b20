import { createHash, randomBytes, randomInt } from 'node:crypto';
import { keyOf } from '../../../railway/journal/memory';
import { controlRefusal } from '../../../railway/rules';
import type { Executor } from '../../../server/core/commands/executor';
import { confirmed } from '../../../server/core/commands/handler';
import type { Ask, Check, Handlers, Request, Result } from '../../../server/core/commands/handler';
import type { Recorder } from '../../../server/core/recorder';
import { unique } from '../../../util/collections';
import { maySupervise } from '../../../wire/roles';
import { adoptionOf } from '../commands';
import type { WorksiteView } from '../wire';
import { objectsOf, protectionOf, warningsOf } from '../worksite';
import { clearOrphan } from './orphans';
import { alarmWorksite } from './worksite-alarms';

/** A code is read out over a telephone, so it has no character that looks like another. */
const CODE_CHARACTERS = 'ACDEFHJKMNPRTWXY3479';

const newCode = (): string =>
  Array.from(
    { length: 8 },
    (_, at) => (at === 4 ? '-' : '') + CODE_CHARACTERS.charAt(randomInt(CODE_CHARACTERS.length)),
  ).join('');
const lockOf = (code: string, salt = randomBytes(8).toString('hex')): string =>
  `${salt}$${createHash('sha256')
    .update(salt + code.replace(/[\s-]/g, '').toUpperCase())
    .digest('hex')}`;

/** Applies and lifts the protection of worksites. All of one's blocks come in one journal entry, and go in another. */
export class Worksites {
  private readonly lifting = new Set<string>();
  /** Worksites can share a vital block, so only one at a time deals with the interlocking. */
  private turn: Promise<unknown> = Promise.resolve();
  private readonly waiting = new Set<() => void>();

  constructor(
    private readonly recorder: Recorder,
    private readonly executor: Executor,
    private readonly ask: Ask,
  ) {
    recorder.onExamined(() => {
      for (const look of this.waiting) look();
      const { railway, alarms } = recorder;
      for (const each of railway.memory.worksites.values())
        alarmWorksite(each, this.lifting.has(each.id) ? 'lifting' : 'inForce', railway, alarms);
    });
  }

  handlers(): Handlers {
    const { railway } = this.recorder;
    const forWorksite =
      (handler: (worksite: WorksiteView & { lock: string }, request: Request) => ReturnType<Check>): Check =>
      (request) => {
        const worksite = railway.memory.worksites.get(request.target);
        if (this.lifting.has(request.target)) return `Worksite ${request.target} is being lifted`;
        return worksite ? handler(worksite, request) : `There is no worksite "${request.target}"`;
      };
    return {
      'worksite.apply': (request) => {
        const tracks = unique([request.target, ...(request.tracks ?? [])]);
        const unknown = tracks.find((id) => !railway.network.findOf('track', id));
        return unknown === undefined ? () => this.apply(tracks, request) : `There is no track "${unknown}"`;
      },
      'worksite.renew': forWorksite((worksite, request) => async () => {
        const gone = worksite.objects.filter((each) => !railway.network.find(each));
        const left =
          (await this.inTurn(worksite, () => this.makeVital(worksite, request))) ??
          (gone.length > 0 && `${gone.join(', ')} is no longer in the site, so protect this worksite afresh`);
        return left
          ? { status: 'failed', reason: left }
          : confirmed(`The interlocking holds all that it can of worksite ${worksite.id}`);
      }),
      'worksite.lift': forWorksite(
        (worksite, request) =>
          this.liftRefusal(worksite, request) ??
          (() => {
            this.lifting.add(worksite.id);
            return this.inTurn(worksite, () => this.lift(worksite, request));
          }),
      ),
    };
  }

  private async apply(tracks: string[], request: Request): Promise<Result> {
    const { railway, journal } = this.recorder;
    const protection = protectionOf(tracks, railway.network);
    const [id, code, by] = [`W${(railway.memory.counts.get('worksites') ?? 0) + 1}`, newCode(), request.user.name];
    const worksite = {
      tracks,
      objects: objectsOf(protection),
      holder: request.holder?.trim() || by,
      reason: request.reason?.trim() || 'No reason given',
      by,
    };
    for (const event of worksite.objects.flatMap((each) => adoptionOf(each, railway))) this.recorder.record(event);
    this.executor.protect(() =>
      this.recorder.record({ type: 'worksite', worksite: id, ...worksite, lock: lockOf(code) }),
    );
    await journal.stored();
    const notVital = await this.inTurn(worksite, () => this.makeVital({ id, ...worksite }, request));
    const warnings = [...warningsOf(protection, railway), ...(notVital ? [notVital] : [])];
    const { signals, points, routes } = protection;
    const summary = `Worksite ${id} is blocked: ${tracks.join(', ')}, with signals: ${signals.length}, points: ${points.length}, routes: ${routes.length}`;
    return { ...confirmed(warnings.length > 0 ? `${summary}. WARNING: ${warnings.join('. ')}` : summary), code };
  }

  /** Runs an action once earlier ones have ended, and no block of these objects is on its way on or off. */
  private inTurn<T>({ objects }: Pick<WorksiteView, 'objects'>, action: () => Promise<T>): Promise<T> {
    const { railway } = this.recorder;
    const still = (): Promise<void> =>
      new Promise((resolve) => {
        const look = (): void => {
          if (objects.some((id) => railway.view(id)?.pending.some((name) => name.startsWith('block.')))) return;
          this.waiting.delete(look);
          resolve();
        };
        this.waiting.add(look);
        look();
      });
    const result = this.turn.then(still).then(action);
    this.turn = result.catch(() => undefined);
    return result;
  }

  /** Gives a command for each of some objects. Resolves to those for which it was not confirmed. */
  private async each(name: string, objects: string[], worksite: string, { user, from }: Request): Promise<string[]> {
    const given = { name, user, from, worksite, step: true, automation: `worksite ${worksite}` };
    const results = await Promise.all(objects.map((target) => this.ask({ ...given, target })));
    return objects.filter((_, at) => results[at]?.status !== 'confirmed');
  }

  /** Resolves to what is left to Signaldesk alone, in words. */
  private async makeVital(
    { id, objects }: Pick<WorksiteView, 'id' | 'objects'>,
    request: Request,
  ): Promise<string | undefined> {
    const { railway } = this.recorder;
    // A removal that the interlocking has yet to obey must be taken back too.
    const held = (each: string): boolean =>
      railway.view(each)?.blocks[0]?.vital === true &&
      railway.memory.steadyControls.get(keyOf(each, 'block'))?.position === 'on';
    const wanting = (): string[] =>
      objects.filter((each) => railway.network.find(each)?.controls.includes('block') && !held(each));
    await this.each(
      'block.apply',
      wanting().filter((each) => railway.view(each)?.integrity === 'ok'),
      id,
      request,
    );
    return wanting().length > 0
      ? `The interlocking does not show the blocks on ${wanting().join(', ')}, so Signaldesk alone holds them`
      : undefined;
  }

  /** The objects whose block in the interlocking is this worksite's alone. */
  private heldVitally({ id, objects }: WorksiteView): string[] {
    const { memory, network } = this.recorder.railway;
    return objects.filter((each) => {
      const known = memory.steadyControls.get(keyOf(each, 'block'));
      const on = network.find(each)?.controls.includes('block') && (known?.position !== 'off' || known.wanted);
      return on && memory.blocks.get(each)?.every(({ worksite }) => worksite === id);
    });
  }

  private liftRefusal(worksite: WorksiteView & { lock: string }, { user, code, reason }: Request): string | undefined {
    const { railway } = this.recorder;
    const supervises = maySupervise(user.role);
    if (code?.trim() && lockOf(code, worksite.lock.split('$')[0]) !== worksite.lock)
      return `That is not the release code of worksite ${worksite.id}`;
    if (!code?.trim() && !(supervises && reason?.trim()))
      return supervises
        ? 'Give its release code, or a reason for lifting it without'
        : 'Give its release code. Only a supervisor can lift it without';
    const elsewhere = worksite.tracks.map((id) =>
      controlRefusal(railway.network.find(id)?.interlocking, railway, user),
    );
    if (!supervises && worksite.by !== user.name && elsewhere.every(Boolean)) return elsewhere[0];
    const lost = this.heldVitally(worksite).find((id) => railway.view(id)?.integrity !== 'ok');
    return lost && `Integrity is lost at ${lost}, so its block cannot be taken out of the interlocking`;
  }

  /** Signaldesk holds every block until the interlocking has let go of them all, so it is never half lifted. */
  private async lift(worksite: WorksiteView, request: Request): Promise<Result> {
    const { id, objects } = worksite;
    const stuck = await this.each('block.remove', this.heldVitally(worksite), id, request);
    if (stuck.length > 0) {
      const left = await this.makeVital(worksite, request);
      this.lifting.delete(id);
      return {
        status: 'failed',
        reason: `Worksite ${id} is still in force: the interlocking did not release ${stuck.join(', ')}${left ? `. ${left}` : ''}`,
      };
    }
    this.lifting.delete(id);
    const { railway, alarms } = this.recorder;
    const reason = request.code?.trim() ? undefined : request.reason?.trim();
    this.recorder.record({ type: 'worksiteLifted', worksite: id, objects, by: request.user.name, reason });
    alarmWorksite(worksite, 'lifted', railway, alarms);
    for (const each of objects) if (!railway.memory.blocks.has(each)) clearOrphan(each, this.recorder);
    const left = objects.filter((each) => railway.view(each)?.blocks.length);
    return confirmed(
      `Worksite ${id} is lifted${left.length > 0 ? `. Still blocked for others: ${left.join(', ')}` : ''}`,
    );
  }
}
