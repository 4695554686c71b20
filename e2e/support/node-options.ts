import { fileURLToPath } from 'node:url';

const preload = fileURLToPath(new URL('short-lived.cjs', import.meta.url));

export const NODE_OPTIONS = `${process.env.NODE_OPTIONS ?? ''} --require ${JSON.stringify(preload)}`;
