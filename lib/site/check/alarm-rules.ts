import { kindOf } from '../../railway/kinds';
import type { AlarmRule, LinkDef } from '../../model/site';
import type { Network } from '../../model/network';
import type { Problems } from '../format/problems';
import { oneOf, oneOrMore, settings, text, whole } from '../../model/values';
import type { YamlFile } from '../format/yaml-file';

const rule = settings({
  source: text,
  onDelayMs: whole(0, 3_600_000).optional(),
  offDelayMs: whole(0, 3_600_000).optional(),
  priority: oneOf(['high', 'medium', 'low']).optional(),
  roles: oneOrMore(oneOf(['signaller', 'maintainer'])).optional(),
  suppress: text.optional(),
});

/** Alarms that come of watching an object over time, and not of its bits alone. */
const WATCHED: Record<string, string[]> = {
  points: ['slow-normal', 'slow-reverse', 'under-route'],
  track: ['flickering', 'occupied-sequence', 'cleared-sequence'],
  signal: ['passed', 'put-back', 'waiting'],
  override: ['remote', 'remote-controls', 'remote-indications', 'healthy', 'test'],
};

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
      ...(WATCHED[def.kind === 'equipment' ? def.type : def.kind] ?? []),
    ];
    if (code !== undefined && codes?.includes(code) === false)
      problems.error(where, `${owner} has no alarm "${code}"; it has ${codes.join(', ')}`);
    if (network && !def && !links.some(({ id }) => owner === `link:${id}`))
      problems.lacking(where, `there is no object or link ${owner}`);
    return value;
  });
}
