import type { FormEvent, ReactNode } from 'react';
import type { Desk } from '../../../lib/client/desk';
import type { SignalDef } from '../../../lib/model/objects';
import { useSimulation } from './use-simulation';

export function AddTrain({ desk, signal }: { desk: Desk; signal: SignalDef }): ReactNode {
  const { act } = useSimulation(desk);
  const submit = (event: FormEvent<HTMLFormElement>): void => {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    const given = (name: string): string | undefined => (form.get(name) as string).trim() || undefined;
    const to =
      desk.store.network.all('track').find(({ id }) => id.toLowerCase() === given('to')?.toLowerCase())?.id ??
      given('to');
    act({
      action: 'add-train',
      target: signal.id,
      name: given('name'),
      lengthM: Number(given('lengthM')),
      to,
      gauge: given('gauge') as 'standard' | 'narrow' | undefined,
    });
  };
  return (
    <form className="add-train" aria-label="Add a train" onSubmit={submit}>
      <label>
        Name <input name="name" maxLength={40} placeholder="any" />
      </label>
      <label>
        To track <input name="to" maxLength={200} placeholder="any" />
      </label>
      <label>
        Length, m <input name="lengthM" type="number" min={5} max={2000} defaultValue={80} required />
      </label>
      <label>
        Gauge
        <select name="gauge">
          <option value="">the line&apos;s</option>
          <option>standard</option>
          <option>narrow</option>
        </select>
      </label>
      <button>Add a train at this signal</button>
    </form>
  );
}
