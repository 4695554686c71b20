import { sameWord } from '../../../lib/client/command-line';
import type { Desk } from '../../../lib/client/desk';
import type { DeskPart, Suggestion, Typed } from '../../../lib/client/feature';
import { chainRefusal, chainsFrom, chainsThrough, routesAfter } from '../../../lib/features/automation/long-routes';
import type { Chain } from '../../../lib/features/automation/long-routes';
import type { ObjectDef } from '../../../lib/model/objects';

declare module '../../../lib/client/feature' {
  interface DeskParts {
    longRoutes: LongRouteDesk;
  }
}

declare module '../../../lib/client/desk' {
  interface Steps {
    chain: { chains: readonly Chain[]; chosen: Chain };
  }
}

/** Choosing a long route, by its entrance and a distant exit. */
export class LongRouteDesk implements DeskPart {
  /** By exit, from the entrance that was last chosen. */
  private reached: { entrance: string; chains: ReadonlyMap<string, Chain[]> } | undefined;

  constructor(private readonly desk: Desk) {}

  /** The signals that no one route from the chosen entrance reaches, and a long route does. */
  exits(): string[] {
    return [...this.fromEntrance().keys()].filter((exit) => this.chainsTo(exit).length > 0);
  }

  chainsTo(exit = ''): readonly Chain[] {
    const distant =
      this.desk.step?.type === 'exit' && exit !== this.desk.step.entrance && this.desk.routesTo(exit).length === 0;
    return (distant && this.fromEntrance().get(exit)) || [];
  }

  refusal(chain: Chain): string | undefined {
    return chainRefusal(chain, this.desk.store, this.desk.user);
  }

  /** Shows one of several long routes, by default the first that can be set, and waits to be told to set it. */
  preview(chains: readonly Chain[], chosen = chains.find((chain) => !this.refusal(chain)) ?? chains[0]): void {
    this.desk.begin(chosen && { type: 'chain', chains, chosen });
  }

  set(): void {
    const { step } = this.desk;
    if (step?.type === 'chain')
      this.desk.send('route.setLong', step.chosen[0]?.entrance ?? '', { routes: step.chosen.map(({ id }) => id) });
  }

  click(def: ObjectDef | undefined): true | undefined {
    const chains = this.chainsTo(def?.id);
    if (chains.length === 0) return undefined;
    this.preview(chains);
    return true;
  }

  prompt(): string | undefined {
    const { step, hovered } = this.desk;
    return step?.type === 'exit' && this.chainsTo(hovered).length > 0
      ? `${step.entrance} to ${hovered}: click to see the long route`
      : undefined;
  }

  readSignals(signals: string[]): Typed | undefined {
    const chains = chainsThrough(signals, this.desk.store.network);
    return chains.length > 0 ? { act: () => this.preview(chains) } : undefined;
  }

  suggestSignals(entrance: string): Suggestion[] {
    return [...chainsFrom(entrance, this.desk.store.network).keys()].map((exit) => ({
      word: exit,
      hint: `long route to ${exit}`,
    }));
  }

  hintBetween(entrance: string, exit: string): string | undefined {
    const { network } = this.desk.store;
    const lasts = [...chainsFrom(entrance, network).values()].flat().flatMap((chain) => chain.slice(-1));
    const near = [...network.routesFrom(entrance), ...lasts].find((route) =>
      routesAfter(route, network).some((next) => sameWord(next.entrance, exit)),
    );
    return near && `Automatic signals lead to it from ${near.exit}`;
  }

  private fromEntrance(): ReadonlyMap<string, Chain[]> {
    const { step, store } = this.desk;
    if (step?.type !== 'exit') return new Map();
    if (this.reached?.entrance !== step.entrance)
      this.reached = { entrance: step.entrance, chains: chainsFrom(step.entrance, store.network) };
    return this.reached.chains;
  }
}
