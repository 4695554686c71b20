import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../util/errors';
import { exercisesIn } from '../journal/exercises';
import { JOURNAL_FILE, openToRead } from '../journal/open';
import { debriefOf, debriefSections, minutesAndSeconds } from '../railway/training/debrief';
import type { Debrief } from '../wire/debrief';

function textOf(report: Debrief): string {
  const sections = debriefSections(report).flatMap(({ heading, summary, rows }) => [
    '',
    summary ? `${heading}: ${summary}` : heading,
    ...rows.map(
      ({ at, what, how }) =>
        `  ${at === undefined ? '' : `+${minutesAndSeconds((at - report.at) / 1000)} `}${what}${how && ` [${how}]`}`,
    ),
  ]);
  return [`${report.title}, seed ${report.seed}, started ${new Date(report.at).toISOString()}`, ...sections].join('\n');
}

export function printDebrief({ data, all, json }: { data: string; all?: boolean; json?: boolean }): void {
  const path = join(data, JOURNAL_FILE);
  if (!existsSync(path))
    throw new InputError(`There is no journal in ${data}. Name the folder that "signaldesk demo --data" was given.`);
  const { db } = openToRead(path);
  const reports = exercisesIn(db, all ? -1 : 1).flatMap((entries) => debriefOf(entries) ?? []);
  db.close();
  if (reports.length === 0) throw new InputError(`The journal in ${data} holds no exercise`);
  console.log(json ? JSON.stringify(reports, null, 2) : reports.map(textOf).join('\n\n'));
}
