import type { ComponentProps, ComponentType, ReactNode } from 'react';
import { browserFeatures } from './feature';
import type { BrowserFeature } from './feature';

type Slots = Required<
  Pick<
    BrowserFeature,
    'Summary' | 'Links' | 'Footer' | 'Overlay' | 'Replayed' | 'Undrawn' | 'Inspected' | 'MenuItems' | 'Remedy'
  >
>;

/** What each feature puts in one place on the screen. */
export function FeatureSlot<Name extends keyof Slots>({
  name,
  ...props
}: { name: Name } & ComponentProps<Slots[Name]>): ReactNode {
  return browserFeatures().map((feature, index) => {
    const Part = feature[name] as ComponentType<object> | undefined;
    return Part && <Part key={index} {...props} />;
  });
}
