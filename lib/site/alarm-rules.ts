import type { AlarmRule } from './model';
import type { Problems } from './problems';
import { oneOf, oneOrMore, settings, text, whole } from './values';
import type { YamlFile } from './yaml-file';

const rule = settings({
  source: text,
  onDelayMs: whole(0, 3_600_000).optional(),
  offDelayMs: whole(0, 3_600_000).optional(),
  priority: oneOf(['high', 'medium', 'low']).optional(),
  roles: oneOrMore(oneOf(['signaller', 'maintainer'])).optional(),
  suppress: text.optional(),
});

/** `known` says whether there is such an object, or such a link as `link:NAME`. */
export function readAlarmRules(file: YamlFile, known: (owner: string) => boolean, problems: Problems): AlarmRule[] {
  return file.listed(['alarms'], rule).map(({ value, where }) => {
    const [owner = ''] = value.source.split('/');
    if (!known(owner)) problems.lacking(where, `there is no object or link ${owner}`);
    return value;
  });
}
