import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { ReactNode } from 'react';
import { api } from '../../../lib/client/api';
import type { Desk } from '../../../lib/client/desk';
import { messageOf } from '../../../lib/util/errors';
import type { Account } from '../../../lib/wire/http';
import { roles } from '../../../lib/wire/roles';
import type { Role } from '../../../lib/wire/roles';
import { Confirm } from '../../ui/Confirm';
import { browserFeatures } from '../../ui/feature';
import { Field } from '../../ui/Field';
import { Page, Table } from '../../ui/Page';
import { useStore } from '../../ui/use-watch';

/** Makes a change, says how it went, and resolves to whether it was made. */
type Act = (done: string, change: Promise<unknown>) => Promise<boolean>;

function RoleChoice({ role, onChoose }: { role: Role; onChoose: (role: Role) => void }): ReactNode {
  return (
    <select aria-label="Role" value={role} onChange={({ target }) => onChoose(target.value as Role)}>
      {roles.map((each) => (
        <option key={each}>{each}</option>
      ))}
    </select>
  );
}

function NewAccount({ act }: { act: Act }): ReactNode {
  const [name, setName] = useState('');
  const [role, setRole] = useState<Role>('signaller');
  const [password, setPassword] = useState('');
  const add = async (): Promise<void> => {
    if (!(await act(`Added ${name} as ${role}`, api.addAccount(name.trim(), role, password)))) return;
    setName('');
    setPassword('');
  };
  return (
    <form className="tools" aria-label="New account" onSubmit={(event) => (event.preventDefault(), void add())}>
      <Field label="Name" maxLength={64} value={name} onChange={setName} />
      <RoleChoice role={role} onChoose={setRole} />
      <Field label="Password" type="password" autoComplete="new-password" value={password} onChange={setPassword} />
      <button disabled={!name || !password}>Add account</button>
    </form>
  );
}

function Change({
  account: { name, role: was },
  own,
  removing,
  act,
  onClose,
}: {
  account: Account;
  own: boolean;
  removing: boolean;
  act: Act;
  onClose: () => void;
}): ReactNode {
  const [role, setRole] = useState(was);
  const [password, setPassword] = useState('');
  const change = { role: role === was ? undefined : role, password: password || undefined };
  const done = (made: boolean): void => void (made && onClose());
  return (
    <Confirm
      title={`${removing ? 'Remove' : 'Change'} account ${name}`}
      sure={`${name} can be signed out now`}
      action={removing ? 'Remove' : 'Change'}
      ready={removing || Boolean(change.role ?? change.password)}
      focus={removing}
      onConfirm={() =>
        void (
          removing
            ? act(`Removed ${name}`, api.removeAccount(name))
            : act(`Changed ${name}`, api.changeAccount(name, change))
        ).then(done)
      }
      onClose={onClose}
    >
      {!removing && !own && <RoleChoice role={role} onChoose={setRole} />}
      {!removing && (
        <Field
          label="New password"
          type="password"
          autoComplete="new-password"
          value={password}
          onChange={setPassword}
        />
      )}
      <p>All of its sessions end at once. Any area that it controls is left without a desk.</p>
    </Confirm>
  );
}

export function AccountsPage({ desk, onClose }: { desk: Desk; onClose: () => void }): ReactNode {
  const { store, user } = desk;
  useStore(store, 'centre');
  const { data: accounts, error, refetch } = useQuery({ queryKey: ['accounts'], queryFn: api.accounts, gcTime: 0 });
  const [chosen, setChosen] = useState<{ account: Account; removing: boolean }>();
  const act: Act = (done, change) =>
    change.then(
      () => (desk.tell('confirmed', done), void refetch(), true),
      (failure: unknown) => (desk.tell('refused', messageOf(failure)), false),
    );
  return (
    <Page title="Accounts" onClose={onClose}>
      <NewAccount act={act} />
      <div className="page-body" tabIndex={0}>
        {error && <p className="refused">{error.message}</p>}
        <Table label="Accounts" headings={['Name', 'Role', 'Controls', 'Actions']}>
          {accounts?.map((account) => (
            <tr key={account.name}>
              <th scope="row">{account.name}</th>
              <td>{account.role}</td>
              <td>
                {browserFeatures()
                  .flatMap((feature) => feature.heldBy?.(account.name, store) ?? [])
                  .join(', ')}
              </td>
              <td>
                {account.open ? (
                  <span className="dim">The demo&apos;s own</span>
                ) : (
                  <div className="buttons">
                    <button onClick={() => setChosen({ account, removing: false })}>Change…</button>
                    {account.name !== user.name && (
                      <button onClick={() => setChosen({ account, removing: true })}>Remove…</button>
                    )}
                  </div>
                )}
              </td>
            </tr>
          ))}
        </Table>
      </div>
      {chosen && (
        <Change {...chosen} own={chosen.account.name === user.name} act={act} onClose={() => setChosen(undefined)} />
      )}
    </Page>
  );
}
