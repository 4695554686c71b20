import { builtInSubjects, driverSubject } from '../field/conformance/subjects';
import type { Subject } from '../field/conformance/subjects';
import { caseNames, runCase } from '../field/conformance/suite';
import { loadDriver } from '../field/drivers/load';
import { builtInDrivers } from '../model/link-settings';
import { InputError } from '../util/errors';
import { systemClock } from '../util/time/clock';

async function subjectsOf(name: string, pairs: readonly string[]): Promise<() => Subject> {
  const own = builtInDrivers.find((each) => each === name);
  if (own) return builtInSubjects[own];
  const bad = pairs.find((pair) => !/^[^=]+=/.test(pair));
  if (bad !== undefined) throw new InputError(`--option takes NAME=VALUE, not "${bad}"`);
  const driver = await loadDriver(name);
  if (typeof driver.equipment !== 'function')
    throw new InputError(`${name} has no "equipment", which the suite needs as the far end of the link`);
  const options = Object.fromEntries(
    pairs.map((pair) => [pair.slice(0, pair.indexOf('=')), pair.slice(pair.indexOf('=') + 1)]),
  );
  return () => driverSubject(driver, options);
}

export async function testDriver(name: string, { option = [] }: { option?: string[] }): Promise<void> {
  const subject = await subjectsOf(name, option);
  const verdicts = await Promise.all(caseNames.map((each) => runCase(each, subject(), systemClock)));
  for (const verdict of verdicts)
    console.log(verdict.failure === undefined ? `ok    ${verdict.name}` : `FAIL  ${verdict.name}: ${verdict.failure}`);
  const failed = verdicts.filter(({ failure }) => failure !== undefined).length;
  console.log(`${name}: ${verdicts.length - failed} of ${verdicts.length} tests pass.`);
  // A driver may have left a timer of its own running.
  process.exit(failed > 0 ? 1 : 0);
}
