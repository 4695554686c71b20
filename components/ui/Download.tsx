import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { apiUrl, call, isAway } from '../../lib/client/servers';

async function save(path: string): Promise<void> {
  const response = await call(path);
  if (!response.ok) throw new Error(`The server answered ${response.status}`);
  const link = document.createElement('a');
  link.download = /filename="(.*)"/.exec(response.headers.get('content-disposition') ?? '')?.[1] ?? '';
  link.href = URL.createObjectURL(await response.blob());
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** A link to a file of the API. A page that works through another server has no cookie there, and so fetches the file itself. */
export function Download({ path, children }: { path: string; children: ReactNode }): ReactNode {
  const { mutate, error } = useMutation({ mutationFn: save });
  return (
    <>
      <a
        className="button"
        href={apiUrl(path)}
        download
        onClick={(event) => isAway() && (event.preventDefault(), mutate(path))}
      >
        {children}
      </a>
      {error && (
        <span className="refused" role="alert">
          {error.message}
        </span>
      )}
    </>
  );
}
