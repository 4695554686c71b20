/** A program imports this before it starts a server. */
import '.';
import { serverFeatures } from '../server/feature';
import * as listed from './server-list';

serverFeatures.install({ ...listed });
