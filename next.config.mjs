/** @type {import('next').NextConfig} */
const config = {
  output: 'export',
  // Relative addresses let one build work at whatever path a proxy publishes it.
  assetPrefix: '.',
  // `npm test` runs the type checker itself, so a build need not wait for it.
  typescript: { ignoreBuildErrors: true },
  turbopack: { root: import.meta.dirname },
};

export default config;
