/** Every colour, named by meaning. The page's styles read these as `--name`. */
export const palette = {
  background: '#0d1014',
  panel: '#161b21',
  raised: '#232a33',
  rule: '#323b46',
  text: '#dde3ea',
  dimText: '#96a1ae',
  scenery: '#28303a',
  trackClear: '#6c7682',
  routeSet: '#ffffff',
  occupied: '#ff3b30',
  post: '#a7b0bb',
  stop: '#ff3b30',
  caution: '#ffd60a',
  proceed: '#2fd964',
  shunt: '#ffffff',
  block: '#1fdcf0',
  lost: '#f03cf0',
  attention: '#ff9d1c',
  selection: '#5c9dff',
  replay: '#a99bff',
  simulation: '#b79a5b',
} as const;

export type Colour = keyof typeof palette;
