import { COUT, STIN } from '../../../field/protocols/describer/messages';
import type { BerthDef, StepRule } from '../../../model/describer';
import type { Network } from '../../../model/network';
import type { KindName } from '../../../model/objects';
import type { Layout } from '../../../model/site';
import type { Problems, Where } from '../../../site/format/problems';
import type { YamlFile } from '../../../site/format/yaml-file';
import { berthAt, deriveSteps, hasBerth } from './derive';
import * as schema from './schema';

export interface Sources {
  main: YamlFile;
  network: Network;
  interlockings: Layout['interlockings'];
  problems: Problems;
}

const exists = ({ network, problems }: Sources, where: Where, kind: KindName, id: string | undefined): boolean => {
  const found = id === undefined || network.findOf(kind, id) !== undefined;
  if (!found) problems.error(where, `there is no ${kind} ${id}`);
  return found;
};

export function readBerths(sources: Sources, derive: boolean, without: readonly string[]): Map<string, BerthDef> {
  const { main, network, interlockings, problems } = sources;
  const signals = network
    .all('signal')
    .filter((signal) => hasBerth(signal) && !signal.feed && !without.includes(signal.id));
  for (const id of without) exists(sources, main.where(['describer', 'without'], id), 'signal', id);
  const entries = main.named(['describer', 'berths'], schema.berth);
  const berths = new Map(
    signals.flatMap((signal) =>
      derive || entries.some(({ id }) => id === signal.id) ? [[signal.id, berthAt(signal, network)] as const] : [],
    ),
  );
  for (const { id, value, where } of entries) {
    const { at, track, interlocking, line, fromM, toM } = value;
    const berth = berths.get(id) ?? { id, section: [], queue: [] };
    const twin = [...berths.keys()].find((other) => other !== id && other.toLowerCase() === id.toLowerCase());
    const overlapping = [...berths.values()].find(
      ({ span }) => span && span.line === line && span.fromM < (toM ?? 0) && (fromM ?? 0) < span.toM,
    );
    const fault =
      ((!/^[A-Za-z0-9_()*-]{1,64}$/.test(id) || id === STIN || id === COUT) &&
        `a berth's name has letters, digits and - _ ( ) *, and is not ${STIN} or ${COUT}`) ||
      (twin && `it and berth ${twin} differ only in case`) ||
      (interlocking !== undefined &&
        !interlockings.some((each) => each.id === interlocking) &&
        `there is no interlocking ${interlocking}`) ||
      ((line ?? fromM ?? toM) !== undefined &&
        !(line && (fromM ?? Infinity) < (toM ?? 0)) &&
        'a berth that is bounded by position needs line, fromM and a greater toM') ||
      (overlapping && `it overlaps berth ${overlapping.id} on line ${line}`);
    if (fault) problems.error(where, fault);
    if (at) berth.at = { x: at.x, y: at.y };
    if (track !== undefined && exists(sources, where, 'track', track)) berth.track = track;
    berth.interlocking = interlocking ?? berth.interlocking ?? network.find(track ?? '')?.interlocking;
    if (line && fromM !== undefined && toM !== undefined) berth.span = { line, fromM, toM };
    berths.set(id, berth);
  }
  const queued = new Set<string>();
  for (const { id, value, where } of entries) {
    const front = berths.get(id);
    for (const name of value.ripple) {
      const behind = berths.get(name);
      const other =
        !behind ||
        behind.signal ||
        behind.span ||
        queued.has(name) ||
        entries.some((each) => each.id === name && each.value.ripple.length > 0);
      if (other)
        problems.error(
          where,
          `ripple berth ${name} must be listed under berths, with no signal, position or other queue of its own`,
        );
      if (other || !front) continue;
      queued.add(name);
      front.queue.push(name);
      behind.interlocking ??= front.interlocking;
    }
  }
  return berths;
}

/** Listing any step from a berth replaces all those derived from it. */
export function readSteps(sources: Sources, berths: ReadonlyMap<string, BerthDef>): StepRule[] {
  const { main, network, problems } = sources;
  const derived = deriveSteps(berths, network);
  const listed = main.listed(['describer', 'steps'], schema.step).flatMap(({ value, where }): StepRule[] => {
    const { from, to, track, after = berths.get(from)?.track, signal, route, normal, reverse } = value;
    const unknown = [from, ...(to === COUT ? [] : [to])].find((id) => !berths.has(id));
    if (unknown !== undefined || from === to)
      problems.error(where, from === to ? 'a step must lead to another berth' : `there is no berth ${unknown}`);
    const named: [KindName, string | undefined][] = [
      ['track', track],
      ['track', after],
      ['signal', signal],
      ['route', route],
      ...[...normal, ...reverse].map((id): [KindName, string] => ['points', id]),
    ];
    if (named.map(([kind, id]) => exists(sources, where, kind, id)).includes(false) || unknown !== undefined) return [];
    const points = [
      ...normal.map((id) => ({ id, lie: 'normal' as const })),
      ...reverse.map((id) => ({ id, lie: 'reverse' as const })),
    ];
    // Its train may be anywhere that the derived steps would have had it, on its way to that berth.
    const ways = derived.filter((each) => each.from === from && each.track === track).flatMap((each) => each.beyond);
    const target = berths.get(to);
    if (target?.section.length) target.section = [...new Set([...target.section, track, ...ways])];
    return [
      {
        from,
        to: to === COUT ? undefined : to,
        track,
        after,
        beyond: ways,
        signal,
        points,
        routes: route ? [route] : [],
        listed: true,
      },
    ];
  });
  return [...derived.filter(({ from }) => !listed.some((each) => each.from === from)), ...listed];
}
