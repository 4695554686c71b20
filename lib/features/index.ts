/** A program or a thread imports this before it reads a site or a journal. */
import { installFeatures } from '../railway/install';
import * as listed from './list';

installFeatures({ ...listed });
