import { faults } from '../../../model/faults';
import type { Network } from '../../../model/network';
import type { Exercise, ExerciseEvent } from '../../../model/simulation';
import type { Site } from '../../../model/site';
import { flag, text, whole } from '../../../model/values';
import { commandNamed, commandsFor } from '../../../railway/commands';
import type { Problems } from '../../format/problems';
import type { YamlFile } from '../../format/yaml-file';
import { faultTarget } from './fault-targets';
import { placeProblems } from './places';
import * as schema from './schema';

function problemsOf(
  event: ExerciseEvent,
  lengthS: number | undefined,
  site: Pick<Site, 'links'>,
  network: Network,
): string[] {
  const { train, fail = [], restore = [], say = [], expect = [] } = event;
  const targets = [...fail, ...restore].map(({ fault, target }) =>
    faultTarget(faults[fault].on, target, site, network),
  );
  const commands = expect.flat().flatMap(({ name, target }) => {
    const def = network.find(target);
    const names = def ? commandsFor(def).map((command) => command.name) : [];
    return names.includes(name)
      ? []
      : def
        ? `${target} has no command ${name}; it has ${names.join(', ') || 'none'}`
        : `there is no object ${target}`;
  });
  return [
    ...(train || fail.length + restore.length + say.length + expect.length > 0
      ? []
      : ['an event needs one of train, fail, restore, say and expect']),
    ...(event.toS >= (lengthS ?? Infinity) ? ['it comes when the exercise has ended'] : []),
    ...(train
      ? placeProblems(
          train,
          train.calls.map(({ track }) => track),
          network,
        )
      : []),
    ...targets.flatMap((found) => ('problem' in found ? found.problem.replace('There', 'there') : [])),
    ...commands,
  ];
}

export function readExercise(
  file: YamlFile,
  site: Pick<Site, 'links'>,
  network: Network,
  problems: Problems,
): Exercise | undefined {
  if (!file.hasFormat(schema.EXERCISE_FORMAT)) return undefined;
  file.allowOnly(['format', 'title', 'brief', 'length', 'seed', 'siteTrains', 'events']);
  const [title, brief] = [file.read(['title'], text), file.read(['brief'], schema.prose)];
  const lengthS = file.read(['length'], schema.elapsed);
  const seed = file.read(['seed'], whole(0, 999_999_999).default(1)) ?? 1;
  const siteTrains = file.read(['siteTrains'], flag.default(false)) ?? false;
  let alternatives = 1;
  const [names, failed] = [new Set<string>(), new Set<string>()];
  const events = file
    .listed(['events'], schema.event)
    .map(({ value: { at, train, ...rest }, where }): ExerciseEvent => {
      // A section stands for its axle counter, as it does at the desk.
      const expect = rest.expect?.map((list) =>
        list.map(({ name, target }) => ({
          name,
          target: (!commandNamed(name)?.block && network.findOf('track', target)?.axleCounter) || target,
        })),
      );
      const event = {
        ...at,
        ...rest,
        expect,
        train: train && { ...train, atS: at.fromS, calls: train.calls.map((track) => ({ track, stops: true })) },
      };
      if (train && names.has(train.name)) problems.error(where, `there is already a train ${train.name}`);
      if (train) names.add(train.name);
      for (const { fault, target } of rest.fail ?? []) failed.add(`${fault} ${target}`);
      for (const { fault, target } of rest.restore ?? [])
        if (!failed.has(`${fault} ${target}`)) problems.warning(where, `no event above fails ${fault} ${target}`);
      for (const problem of problemsOf(event, lengthS, site, network)) problems.lacking(where, problem);
      for (const { length } of [rest.fail, rest.restore, rest.say, rest.expect].flatMap((list) =>
        list && list.length > 1 ? [list] : [],
      )) {
        if (alternatives === 1) alternatives = length;
        if (length !== alternatives)
          problems.error(
            where,
            `a list holds alternatives, and every list in an exercise needs as many: ${alternatives}, not ${length}`,
          );
      }
      return event;
    });
  const name = file.file.replace(/^.*\/|\.[^.]*$/g, '');
  return title && brief && lengthS !== undefined
    ? { name, title, brief, seed, lengthS, siteTrains, events }
    : undefined;
}
