import type { Event } from '../../../railway/journal/events';
import { confirmed } from '../../../server/core/commands/handler';
import type { Check, Handlers, Request, Result } from '../../../server/core/commands/handler';
import type { Recorder } from '../../../server/core/recorder';
import { maySupervise } from '../../../wire/roles';
import type { User } from '../../../wire/roles';
import { areaOf, goneKey, isFree } from '../control';
import { handoverOf } from '../handover';
import type { AreaView } from '../wire';

type How = Extract<Event, { type: 'area' }>['how'];

/** A handler for a command whose target is an area. */
export const forArea =
  ({ railway }: Recorder, handler: (area: AreaView, request: Request) => ReturnType<Check>): Check =>
  (request) => {
    const area = railway.centre.areas.find(({ id }) => id === request.target);
    return area ? handler(area, request) : `There is no area "${request.target}"`;
  };

/** Which desk controls each area. A desk is a user, however many windows they have open. */
export class Areas {
  private readonly windows = new Map<string, number>();

  constructor(private readonly recorder: Recorder) {}

  /** Nobody is connected yet, so what was borrowed is free, and the other desks' time to come back starts now. */
  start(reservedFor?: string): void {
    for (const area of this.recorder.railway.centre.areas) {
      if (reservedFor) this.change(area, 'reserved', reservedFor);
      else if (area.terms === 'borrowed' && area.holder && !this.windows.has(area.holder))
        this.change(area, 'released', area.holder);
    }
    this.settle();
  }

  /** Counts one more window of a signaller or a supervisor. Returns what to call when it goes. */
  arrive(name: string): () => void {
    this.count(name, 1);
    return () => this.count(name, -1);
  }

  /** A program that works a free area has it for as long as it is connected, so that no area has two desks at once. */
  lend(interlocking: string, user: User): void {
    const { centre } = this.recorder.railway;
    const area = areaOf(centre, interlocking);
    if (area?.terms === 'free' && centre.desks.includes(user.name))
      this.recorder.record({ type: 'area', area: area.id, how: 'borrowed', by: user.name });
  }

  handlers(): Handlers {
    const { recorder } = this;
    const own = (area: AreaView, { user }: Request): string | undefined =>
      area.holder === user.name ? undefined : `You do not control ${area.name}`;
    const taking =
      (area: AreaView, how: How, { user, reason }: Request) =>
      (): Result => {
        this.change(area, how, user.name, how === 'forced' ? reason?.trim() : undefined);
        this.settle();
        return confirmed(how === 'released' ? `${area.name} now has no desk` : `You control ${area.name}`);
      };
    const offering =
      (area: AreaView, to: string | null, { user }: Request) =>
      (): Result => {
        recorder.record({ type: 'areaOffer', area: area.id, to, by: user.name });
        return confirmed(
          to
            ? `${area.name} is offered to ${to}. It is yours until that is accepted`
            : `${area.name} is no longer on offer`,
        );
      };
    return {
      'area.take': forArea(recorder, (area, request) => {
        if (area.holder === request.user.name && area.terms === 'held') return `You already control ${area.name}`;
        return isFree(area) || !own(area, request)
          ? taking(area, 'taken', request)
          : `${area.name} is controlled by ${area.holder}${area.gone ? ', whose desk has gone. Take it by force' : ''}`;
      }),
      // With no supervisor on duty, somebody must be able to take over from a desk that has gone.
      'area.force': forArea(recorder, (area, request) => {
        if (!own(area, request)) return `You already control ${area.name}`;
        if (!maySupervise(request.user.role) && !area.gone)
          return 'Only a supervisor takes an area by force, unless its desk has gone';
        return request.reason?.trim() ? taking(area, 'forced', request) : 'Give a reason';
      }),
      'area.release': forArea(recorder, (area, request) => own(area, request) ?? taking(area, 'released', request)),
      'area.offer': forArea(recorder, (area, request) => {
        const others = recorder.railway.centre.desks.filter((name) => name !== request.user.name);
        const to = others.find((name) => name.toLowerCase() === request.to?.toLowerCase());
        const absent = `Offer it "to" another signaller or supervisor who is connected: ${others.join(', ') || 'there is none'}`;
        return own(area, request) ?? (to ? offering(area, to, request) : absent);
      }),
      'area.decline': forArea(recorder, (area, request) =>
        area.offeredTo && [area.holder, area.offeredTo].includes(request.user.name)
          ? offering(area, null, request)
          : `You have no offer of ${area.name} to end`,
      ),
      'area.accept': forArea(recorder, (area, request) => {
        const { railway } = recorder;
        if (area.offeredTo !== request.user.name) return `${area.name} has not been offered to you`;
        return request.seen === handoverOf(area, railway, railway.alarms()).seen
          ? taking(area, 'accepted', request)
          : `What is in force in ${area.name} is not what you were shown. Read its handover again`;
      }),
    };
  }

  private count(name: string, by: number): void {
    const count = (this.windows.get(name) ?? 0) + by;
    if (count > 0) this.windows.set(name, count);
    else this.windows.delete(name);
    for (const area of this.recorder.railway.centre.areas) {
      if (area.holder === name && area.terms === 'borrowed' && count === 0) this.change(area, 'released', name);
    }
    this.settle();
  }

  private change({ id, holder }: AreaView, how: How, by: string, reason?: string): void {
    const was = holder === by || how === 'reserved' ? undefined : (holder ?? undefined);
    this.recorder.record({ type: 'area', area: id, how, by, was, reason });
  }

  private settle(): void {
    const { railway, alarms } = this.recorder;
    this.recorder.setDesks([...this.windows.keys()].sort());
    for (const area of railway.centre.areas)
      if (area.terms === 'reserved' && area.holder && this.windows.has(area.holder))
        this.change(area, 'taken', area.holder);
    for (const { id, name, holder, terms } of railway.centre.areas) {
      const text = {
        object: null,
        priority: 'high',
        message: `${name} has lost its desk: ${holder} is not connected`,
        advice: 'Nobody is watching it, or their page has hung. Have them open it again, or take it over.',
      } as const;
      alarms.set(goneKey(id), terms === 'held' && !this.windows.has(holder ?? ''), text, railway.site.timing.deskMs, [
        'signaller',
      ]);
    }
  }
}
