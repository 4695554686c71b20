import { request } from '../../../lib/client/api';
import { sourceCounts, trainList } from '../../../lib/features/describer/wire';
import type { SourceCounts, Train } from '../../../lib/features/describer/wire';

export const fetchTrains = async (): Promise<Train[]> => trainList.parse(await request('trains'));
export const fetchCounts = async (): Promise<SourceCounts> => sourceCounts.parse(await request('describer/counts'));
