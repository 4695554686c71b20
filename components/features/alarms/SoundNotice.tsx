import { useEffect, useState } from 'react';
import type { ReactNode } from 'react';
import type { Alarm } from '../../../lib/wire/alarms';
import { useWatch } from '../../ui/use-watch';
import { Sounder } from './sounder';

/** Sounds the given priority, and says so if the browser will not let it. */
export function SoundNotice({ priority }: { priority: Alarm['priority'] | undefined }): ReactNode {
  const [sounder] = useState(() => new Sounder());
  useWatch(sounder);
  useEffect(() => {
    const life = new AbortController();
    // Opening the sound device is slow, and the diagram comes first.
    const timer = setTimeout(() => sounder.unblock(), 200);
    for (const type of ['pointerup', 'keydown'])
      addEventListener(type, () => sounder.blocked && sounder.unblock(), { capture: true, signal: life.signal });
    return () => {
      life.abort();
      clearTimeout(timer);
      sounder.sound(undefined);
    };
  }, [sounder]);
  useEffect(() => sounder.sound(priority), [sounder, priority]);
  return sounder.tried && sounder.blocked && <button className="sound-blocked">Sound is off: click here</button>;
}
