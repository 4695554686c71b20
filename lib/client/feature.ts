/** What a feature adds to the browser's store and desk. None of it needs React. */
import type { KindName, ObjectDef } from '../model/objects';
import type { Layout } from '../model/site';
import type { Changes } from '../railway/api/messages';
import { registry } from '../util/registry';
import type { Alarm } from '../wire/alarms';
import type { Desk } from './desk';

/** A feature adds to these from its own folder, with `declare module`. */
export interface StoreParts {}
export interface DeskParts {}

export interface StorePart {
  /** With `whole`, anything that is left out is not known. */
  apply(changes: Changes, whole: boolean): void;
  /** The server is not being heard, so nothing that it has may be shown as live. */
  lose(because: string): void;
}

/** A line that has been understood, or why it has not. */
export type Typed = { act(): void } | { error: string };

export interface Suggestion {
  word: string;
  hint: string;
}

/** A word that starts a command line, unless an object has that name. */
export interface Keyword {
  hint: string;
  read(rest: string[]): Typed | undefined;
  /** `given` are the whole words after it, and `partial` the one that is being typed. */
  suggest?(given: string[], partial: string): Suggestion[];
}

/** Every part is optional. */
export interface DeskPart {
  /** While this is set, a click on the diagram can mean only an object of this kind, and goes to `click`. */
  readonly picks?: KindName;
  /** Returns true if it has taken the click. */
  click?(def: ObjectDef | undefined): true | undefined;
  /** Something else has been selected. */
  deselect?(): void;
  escape?(): void;
  /** What the desk is waiting for. */
  prompt?(): string | undefined;
  /** What shows the subject of an alarm that is about no object. */
  revealerOf?(alarm: Alarm): (() => void) | undefined;

  keywords?: Record<string, Keyword>;
  /** Reads a line that starts with no object and no keyword, and suggests words for one. */
  readOther?(words: string[]): Typed | undefined;
  suggestOther?(first: string | undefined): Suggestion[];
  /** The same for a line of signals that no one route joins, with a hint for when it makes no sense. */
  readSignals?(signals: string[]): Typed | undefined;
  suggestSignals?(entrance: string): Suggestion[];
  hintBetween?(entrance: string, exit: string): string | undefined;
}

export interface ClientFeature {
  store?(layout: Layout): Partial<StoreParts>;
  desk?(desk: Desk): Partial<DeskParts>;
}

export const clientFeatures = registry<readonly ClientFeature[]>('The features of components/features/index.ts');
