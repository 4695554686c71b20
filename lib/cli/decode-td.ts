import { loadRecording } from '../field/feed/recording';

export async function decodeTd(file: string, { json }: { json?: boolean }): Promise<void> {
  const { messages, skipped } = await loadRecording(file);
  const berths = new Map<string, string>();
  for (const { area, out, into, description } of messages) {
    if (out !== undefined) berths.delete(`${area}:${out}`);
    if (into !== undefined && description !== undefined) berths.set(`${area}:${into}`, description);
  }
  const sorted = [...berths].sort(([a], [b]) => (a < b ? -1 : 1));
  if (json) console.log(JSON.stringify({ berths: Object.fromEntries(sorted) }));
  else for (const pair of sorted) console.log(pair.join(' ').replace(/\p{Cc}/gu, '?'));
  console.error(`${messages.length} messages applied, ${skipped} skipped`);
}
