import type { LinkDef } from '../../model/links';
import type { Network } from '../../model/network';
import type { ObjectDef } from '../../model/objects';
import type { Layout, Site } from '../../model/site';
import type { Problems, Where } from '../format/problems';
import type { YamlFile } from '../format/yaml-file';

/** How a feature reads its own part of `site.yaml`. */
export interface FeatureSettings {
  /** The top-level settings that are its own. */
  names: readonly string[];
  /** Called before the layout is read. `taken` has the names of the interlockings. */
  begin(sources: {
    main: YamlFile;
    taken: readonly string[];
    textOf: (file: string, where: Where) => string | undefined;
    problems: Problems;
  }): SettingsReader;
}

export interface SettingsReader {
  /** Layout files that count as interlockings, though they have no link. */
  unlinked?: { id: string; name: string; layout: string; where: Where }[];
  /** Whether it gives the site something to show without any interlocking. */
  suffices?: boolean;
  /** Returns its part of the site, or nothing if there is an error. There is no `network` if some of the layout was refused. */
  finish(site: {
    network: Network | undefined;
    objects: readonly ObjectDef[];
    interlockings: Layout['interlockings'];
    links: readonly LinkDef[];
    whereOf: (def: ObjectDef) => Where;
  }): Partial<Site> | undefined;
}

declare module '../../railway/feature' {
  interface Feature {
    settings?: FeatureSettings;
  }
}
