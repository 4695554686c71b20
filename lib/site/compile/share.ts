import type { Site } from '../../model/site';

/** Has objects with equal lists of names share one, since most lists are empty or alike. Nothing may change them afterwards. */
export function shareLists(site: Site): Site {
  const known = new Map<string, unknown[]>();
  for (const def of site.objects as unknown as Record<string, unknown>[]) {
    for (const field in def) {
      const list = def[field];
      if (!Array.isArray(list) || !list.every((each) => typeof each === 'string')) continue;
      const key = `${list.length} ${list.join('\n')}`;
      if (known.has(key)) def[field] = known.get(key);
      else known.set(key, list);
    }
  }
  return site;
}
