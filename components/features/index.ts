/** The browser imports this before it makes a store or a desk. */
import '../../lib/features';
import { clientFeatures } from '../../lib/client/feature';
import { featureNames } from '../../lib/railway/catalogue';
import type { BrowserFeature } from '../ui/feature';
import * as listed from './list';

const named: Record<string, BrowserFeature | undefined> = { ...listed };

clientFeatures.install(featureNames().flatMap((name) => named[name] ?? []));
