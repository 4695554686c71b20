import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { starterSite } from '../site/write/starter';
import type { StarterChoices } from '../site/write/starter';
import { summaryOf } from './check';
import { checkVacant, writeSite } from './new-site';
import { EXAMPLE_DRIVER, STARTER_SITE } from './paths';

export function init(folder: string, choices: StarterChoices): void {
  checkVacant(folder);
  const parts = {
    layout: readFileSync(join(STARTER_SITE, 'layout.yaml'), 'utf8'),
    driver: readFileSync(EXAMPLE_DRIVER, 'utf8'),
  };
  const { files, counts } = starterSite(choices, parts);
  writeSite(folder, files);
  console.log(`Wrote ${folder}: ${summaryOf(counts)}. Run it with: npx signaldesk demo ${folder}`);
}
