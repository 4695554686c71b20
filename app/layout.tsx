import '@fontsource/atkinson-hyperlegible-next/400.css';
import '@fontsource/atkinson-hyperlegible-next/700.css';
import '@fontsource/atkinson-hyperlegible-mono/400.css';
import '@fontsource/atkinson-hyperlegible-mono/700.css';
import '../components/ui/base.css';
import '../components/shell/frame.css';
import '../components/shell/panel.css';
import '../components/shell/status/status.css';
import '../components/shell/simulation/simulation.css';
import '../components/ui/page.css';
import '../components/shell/log/log.css';
import '../components/shell/replay/replay.css';
import '../components/shell/maintainer/maintainer.css';
import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { palette } from '../components/diagram/palette';

export const metadata: Metadata = { title: 'Signaldesk', icons: './icon.svg' };

/** Relative addresses miss from `/desk`, which some proxies pass on as they do `/desk/`. Only an inline script can run there. */
const ADD_SLASH = String.raw`/\/(index(\.html)?)?$/.test(location.pathname) || location.replace(location.origin + location.pathname + '/' + location.search + location.hash)`;

const colours = Object.fromEntries(Object.entries(palette).map(([name, value]) => [`--${name}`, value]));

export default function Layout({ children }: { children: ReactNode }): ReactNode {
  return (
    <html lang="en" style={colours}>
      <head>
        <script dangerouslySetInnerHTML={{ __html: ADD_SLASH }} />
      </head>
      <body>{children}</body>
    </html>
  );
}
