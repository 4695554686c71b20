import { Observable } from '../../../lib/client/observable';
import type { Alarm } from '../../../lib/wire/alarms';

/** Each priority has its own tune, in hertz, and its own rest before repeating. */
const tunes = {
  high: { notes: [988, 784, 988], everyMs: 2000 },
  medium: { notes: [659, 523], everyMs: 5000 },
  low: { notes: [440], everyMs: 15_000 },
};
const NOTE_S = 0.16;

/** Sounds for as long as it is told that something is waiting. */
export class Sounder extends Observable {
  private context: AudioContext | undefined;
  private priority: Alarm['priority'] | undefined;
  private timer: number | undefined;
  /** It has been seen to run, and is paused only because running in silence takes several per cent of a core. */
  private resting = false;

  get tried(): boolean {
    return this.context !== undefined;
  }

  /** A browser keeps a page silent until someone has clicked or typed in it. */
  get blocked(): boolean {
    return !this.resting && this.context?.state !== 'running';
  }

  unblock(): void {
    this.context ??= new AudioContext();
    this.context.onstatechange = () => this.notify();
    void this.context.resume().then(() => (this.rest(), this.notify()));
    this.notify();
  }

  sound(priority: Alarm['priority'] | undefined): void {
    if (priority === this.priority) return;
    this.priority = priority;
    clearInterval(this.timer);
    if (!priority) return this.rest();
    const { notes, everyMs } = tunes[priority];
    this.resting = false;
    void this.context?.resume().then(() => this.priority === priority && this.play(notes));
    // If it has not woken by the next time, the notice says so.
    this.timer = window.setInterval(() => (this.blocked ? this.notify() : this.play(notes)), everyMs);
  }

  private rest(): void {
    if (this.priority || this.context?.state !== 'running') return;
    this.resting = true;
    void this.context.suspend();
  }

  private play(notes: readonly number[]): void {
    const { context } = this;
    if (!context || this.blocked) return;
    for (const [index, frequency] of notes.entries()) {
      const start = context.currentTime + index * NOTE_S;
      const tone = new OscillatorNode(context, { frequency, type: 'triangle' });
      const volume = new GainNode(context, { gain: 0 });
      volume.gain
        .setValueAtTime(0, start)
        .linearRampToValueAtTime(0.25, start + 0.01)
        .linearRampToValueAtTime(0, start + NOTE_S);
      tone.connect(volume).connect(context.destination);
      tone.start(start);
      tone.stop(start + NOTE_S);
    }
  }
}
