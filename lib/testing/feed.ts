import { readFileSync } from 'node:fs';
import { dataPath } from './data';

export const td = (type, area, fields = {}, time = Date.now()) => ({
  [`${type}_MSG`]: { time: String(time), area_id: area, msg_type: type, ...fields },
});

/** A site that watches Barnham, with a little of it drawn, and Allington, with none. */
export const feedFiles = (source, drawn = true) => ({
  'site.yaml': `format: 1\nname: Sussex\ndescriber:\n  feeds:\n    nr: { ${source}, areas: { BM: { sop: BM.json${drawn ? ', layout: BM.yaml' : ''} }, AN: { sop: AN.json } } }\n`,
  'BM.yaml': `tracks: { T1: { draw: "0,0 200,0" }, T2: { draw: "200,0 400,0" }, T3: { draw: "400,0 600,0" } }
signals: { BH39: { at: "200,0", faces: right }, BH79: { at: "400,0", faces: right }, END: { type: boundary, at: "600,0" } }\n`,
  ...Object.fromEntries(
    ['AN', 'BM'].map((area) => [`${area}.json`, readFileSync(dataPath(`describer/sop/${area}.json`), 'utf8')]),
  ),
});
