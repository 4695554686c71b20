/** A command whose controls are on their way, or whose effect is being watched for. */
import type { ObjectDef } from '../../../model/objects';
import type { Command, Drive, Given } from '../../../railway/commands/command';
import type { Cancel } from '../../../util/time/clock';
import type { ControlRef } from '../steady/control-ref';
import type { Controls } from './control-request';
import type { Result } from './handler';

/** Other commands that must go before a command's own controls, and after it has ended. */
export interface ExtraSteps {
  /** Resolves to what went wrong, if anything did. */
  before(): Promise<string | undefined>;
  /** What now stands in the way, at the last moment. */
  objection(): string | undefined;
  /** Resolves to whatever the outcome should add. */
  after(): Promise<string>;
}

export interface CommandInFlight {
  given: Given;
  extraSteps?: ExtraSteps;
  command: Command;
  def: ObjectDef;
  report(status: Result['status'], reason: string): void;
  stage: 'storing' | 'preparing' | 'sending' | 'between' | 'watching' | 'confirming';
  drive: Drive;
  controls: Controls | undefined;
  deliveredMs: number;
  /** It waits for the other controls in doubt that share its byte or register. */
  gathers: boolean;
  /** Tells the journal that its steady control was not sent after all. */
  recordUnsent?: () => void;
  cancelTimer?: Cancel;
}

/** The steady control that a command drives, if any. */
export const drivenBy = ({ steady }: Drive, def: ObjectDef): ControlRef[] =>
  steady ? [{ def, name: steady.name }] : [];
