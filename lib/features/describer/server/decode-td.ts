import { loadRecording } from '../../../field/protocols/feed/recording';
import { emptyDescriberMemory, rememberDescriber } from '../memory';
import { Notes } from '../notes';
import { berthEventOf } from './feed';

export async function decodeTd(file: string, { json }: { json?: boolean }): Promise<void> {
  const { messages, skipped } = await loadRecording(file);
  const [memory, guess] = [emptyDescriberMemory(), new Notes({})];
  for (const [seq, message] of messages.entries()) {
    const event = berthEventOf(message, '');
    if (event) rememberDescriber(memory, { seq, at: 0, event });
  }
  const rows = [...memory.berths]
    .flatMap(([id, known]) =>
      known.holds ? { id, description: known.holds.description, note: guess.of(id.slice(3), known) } : [],
    )
    .sort((a, b) => (a.id < b.id ? -1 : 1));
  if (json) {
    const berths = Object.fromEntries(rows.map(({ id, description }) => [id, description]));
    const notes = rows.flatMap(({ id, note }) => (note ? [[id, note] as const] : []));
    console.log(JSON.stringify({ berths, notes: notes.length > 0 ? Object.fromEntries(notes) : undefined }));
  } else
    for (const { id, description, note } of rows)
      console.log(`${id} ${description}${note ? ` (${note}, not a train)` : ''}`.replace(/\p{Cc}/gu, '?'));
  console.error(`${messages.length} messages applied, ${skipped} skipped`);
}
