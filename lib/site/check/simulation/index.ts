import type { Drafts } from '../../format/drafts';
import type { Site } from '../../../model/site';
import type { Network } from '../../../model/network';
import type { Problems, Where } from '../../format/problems';
import { fileName } from '../../format/schema';
import { oneOrMore } from '../../../model/values';
import type { YamlFile } from '../../format/yaml-file';
import { readExercise } from './exercise';
import type { SimulationSettings } from '../../../model/simulation';
import { placeProblems } from './places';
import * as schema from './schema';
import { buildSingleLines } from './single-lines';
import { readTimetable } from './timetable';

interface Sources extends Pick<Site, 'links'> {
  main: YamlFile;
  yamlOf: (file: string, where: Where) => YamlFile | undefined;
  drafts: Drafts;
  /** Undefined when some of the layout was refused, so that nothing can be looked for in it. */
  network: Network | undefined;
}

/** Everything that a site says for the simulator. */
export function readSimulation(
  { main, yamlOf, drafts, network, links }: Sources,
  problems: Problems,
): SimulationSettings | undefined {
  const settings = main.read(['simulation'], schema.simulation);
  const services = main.listed(['services'], schema.service);
  const timetableFile = main.read(['timetable'], fileName.optional());
  const exerciseFiles = main.read(['exercises'], oneOrMore(fileName).default([])) ?? [];
  if (!network) return undefined;

  for (const { value, where } of services) {
    for (const problem of placeProblems(value, value.calls, network))
      problems.error({ ...where, object: value.name }, problem);
  }
  const timetable =
    timetableFile === undefined ? undefined : yamlOf(timetableFile, main.where(['timetable'], 'timetable'));
  const where = main.where(['exercises'], 'exercises');
  const exercises = exerciseFiles.flatMap((name) => {
    const file = yamlOf(name, where);
    return (file && readExercise(file, { links }, network, problems)) ?? [];
  });
  for (const { name } of exercises.filter(
    (each, at) => exercises.findIndex((other) => other.name === each.name) < at,
  )) {
    problems.error(where, `two exercises have files named ${name}`);
  }
  return (
    settings && {
      ...settings,
      services: services.map(({ value }) => value),
      singleLines: buildSingleLines(drafts.singleLines, network, problems),
      timetable: timetable && readTimetable(timetable, network, problems),
      exercises,
    }
  );
}
