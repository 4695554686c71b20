/** @type {import('next').NextConfig} */
const config = {
  output: 'export',
  // `npm test` runs the type checker itself, so a build need not wait for it.
  typescript: { ignoreBuildErrors: true },
  turbopack: { root: import.meta.dirname },
};

export default config;
