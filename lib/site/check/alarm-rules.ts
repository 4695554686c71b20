import type { LinkDef } from '../../model/links';
import type { Network } from '../../model/network';
import type { AlarmRule } from '../../model/site';
import { oneOf, oneOrMore, settings, text, whole } from '../../model/values';
import { features, kindOf } from '../../railway/catalogue';
import { sortOf } from '../bits/matching';
import type { Problems } from '../format/problems';
import type { YamlFile } from '../format/yaml-file';

const rule = settings({
  source: text,
  onDelayMs: whole(0, 3_600_000).optional(),
  offDelayMs: whole(0, 3_600_000).optional(),
  priority: oneOf(['high', 'medium', 'low']).optional(),
  roles: oneOrMore(oneOf(['signaller', 'maintainer'])).optional(),
  suppress: text.optional(),
});

export function readAlarmRules(
  file: YamlFile,
  network: Network | undefined,
  links: readonly LinkDef[],
  problems: Problems,
): AlarmRule[] {
  return file.listed(['alarms'], rule).map(({ value, where }) => {
    const [owner = '', code] = value.source.split('/');
    const def = network?.find(owner);
    const codes = def && [
      ...kindOf(def)
        .alarms(def)
        .map((each) => each.code),
      'copies',
      ...features().flatMap(({ alarmCodes }) => alarmCodes?.[sortOf(def)] ?? []),
    ];
    if (code !== undefined && codes?.includes(code) === false)
      problems.error(where, `${owner} has no alarm "${code}"; it has ${codes.join(', ')}`);
    if (network && !def && !links.some(({ id }) => owner === `link:${id}`))
      problems.lacking(where, `there is no object or link ${owner}`);
    return value;
  });
}
