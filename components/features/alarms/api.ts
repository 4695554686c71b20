import { fetchJson, LIVE_MS } from '../../../lib/client/history-api';
import type { AlarmFigures, Trends } from '../../../lib/features/alarms/wire';
import type { Period } from '../../../lib/wire/history';

export const fetchFigures = (period: Period): Promise<AlarmFigures> => fetchJson('alarms/figures', period);
export const fetchTrends = (): Promise<Trends> => fetchJson('trends', {}, LIVE_MS);
