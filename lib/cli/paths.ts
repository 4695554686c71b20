import { fileURLToPath } from 'node:url';

/** This code runs from `dist/`, directly under the package's root. */
const inPackage = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));

export const CLI = inPackage('dist/cli.js');
export const DEMO_SITE = inPackage('sites/demo');
export const PAGES = inPackage('out');
export const SIMULATOR_PROCESS = inPackage('dist/demo-simulator.js');
export const STARTER_SITE = inPackage('sites/crossing-loop');
export const EXAMPLE_DRIVER = inPackage('sites/drivers/text-lines.mjs');
