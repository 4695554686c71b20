import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { InputError, messageOf } from '../../util/errors';
import { DRIVER_API } from './driver';
import type { Driver } from './driver';

/** Runs a driver module, and returns its default export. */
export async function loadDriver(path: string): Promise<Driver> {
  let driver: Partial<Record<keyof Driver, unknown>> | undefined;
  try {
    driver = ((await import(pathToFileURL(resolve(path)).href)) as { default?: typeof driver }).default;
  } catch (error) {
    throw new InputError(`Cannot load the driver ${path}: ${messageOf(error)}`);
  }
  if (typeof driver?.open !== 'function' || driver.api === undefined) {
    throw new InputError(
      `The driver ${path} must have a default export like { api: ${DRIVER_API}, open(context) { ... } }`,
    );
  }
  if (driver.api !== DRIVER_API) {
    throw new InputError(
      `The driver ${path} is for interface ${JSON.stringify(driver.api)}; this Signaldesk has interface ${DRIVER_API}`,
    );
  }
  return driver as Driver;
}

/** The drivers that a site's links name, by file. */
export async function loadDrivers(site: {
  folder?: string;
  links: readonly { driver?: { file: string } }[];
}): Promise<Map<string, Driver>> {
  const drivers = new Map<string, Driver>();
  for (const { driver } of site.links) {
    if (driver) drivers.set(driver.file, await loadDriver(resolve(site.folder ?? '.', driver.file)));
  }
  return drivers;
}
