import type { EquipmentTypeName } from '../../../../model/objects';
import { computers } from './computers';
import { detectors } from './detectors';
import { lineside } from './lineside';
import { overrides } from './override';
import { supplies } from './supplies';
import type { EquipmentType } from './type';

/** By the headings of the status page. */
export const equipmentGroups = {
  Lineside: lineside,
  Override: overrides,
  Detectors: detectors,
  'Power and air': supplies,
  'Computers and networks': computers,
};

const all = { ...lineside, ...overrides, ...detectors, ...supplies, ...computers };
export const equipmentTypes: Record<EquipmentTypeName, EquipmentType> = all;
export const equipmentTypeNames = Object.keys(all) as [EquipmentTypeName, ...EquipmentTypeName[]];

declare module '../../../../model/objects' {
  interface EquipmentTypes extends Record<keyof typeof all, true> {}
}
