'use client';

import dynamic from 'next/dynamic';
import type { ReactNode } from 'react';

const App = dynamic(() => import('../components/shell/App'), { ssr: false });

export default function Page(): ReactNode {
  return <App />;
}
