import 'pixi.js/unsafe-eval';
import { autoDetectRenderer, Ticker } from 'pixi.js';
import type { Renderer } from 'pixi.js';
import { palette } from './palette';

/** WebGL done in software is several times slower than the canvas renderer, so only a real GPU counts. */
function hasGpu(): boolean {
  const gl = document.createElement('canvas').getContext('webgl2', { failIfMajorPerformanceCaveat: true });
  const info = gl?.getExtension('WEBGL_debug_renderer_info');
  const name = info ? String(gl?.getParameter(info.UNMASKED_RENDERER_WEBGL)) : '';
  gl?.getExtension('WEBGL_lose_context')?.loseContext();
  return gl !== null && !/swiftshader|llvmpipe|software|basic render/i.test(name);
}

/** Asking is slow, and the answer does not change. */
let gpu: boolean | undefined;

/** `?renderer=canvas` or `?renderer=webgl` overrides the choice. */
export async function createRenderer(): Promise<Renderer> {
  const asked = new URLSearchParams(location.search).get('renderer');
  const webgl = asked === 'webgl' || (asked !== 'canvas' && (gpu ??= hasGpu()));
  const renderer = await autoDetectRenderer({
    preference: webgl ? ['webgl', 'canvas'] : ['canvas'],
    background: palette.background,
    antialias: true,
    autoDensity: true,
    resolution: devicePixelRatio,
    eventMode: 'none',
    eventFeatures: { move: false, globalMove: false, click: false, wheel: false },
  });
  // Frames are drawn only when something has changed, so pixi's own loop would just burn a core.
  Ticker.system.stop();
  return renderer;
}
