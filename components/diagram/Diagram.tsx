import { useEffect, useRef, useState } from 'react';
import type { ReactNode } from 'react';
import type { Desk } from '../../lib/client/desk';
import type { Point } from '../../lib/model/geometry';
import type { ObjectDef } from '../../lib/model/objects';
import { firstAnswer } from '../../lib/util/collections';
import { messageOf } from '../../lib/util/errors';
import type { Camera, Pixel } from './camera';
import { listenForGestures } from './gestures';
import { Targets } from './hit';
import { loadFonts } from './lettering';
import { createRenderer } from './renderer';
import { Stage } from './stage';

const REACH_PX = { mouse: 10, touch: 24 };

function connectHand(
  element: HTMLElement,
  desk: Desk,
  camera: Camera,
  stageOf: () => Stage | undefined,
  signal: AbortSignal,
): void {
  const { network } = desk.store;
  const targets = new Targets(network);
  const hit = (pixel: Pixel, touch: boolean): ObjectDef | undefined => {
    const at = camera.pixelToSite(pixel);
    const reach = REACH_PX[touch ? 'touch' : 'mouse'] / camera.scale;
    if (desk.picks) return targets.objectAt(at, reach, desk.picks);
    return network.find(stageOf()?.lettering.objectAt(at) ?? '') ?? targets.objectAt(at, reach);
  };
  // A feature's layer takes no click that is meant for points, an exit, or whatever is being picked.
  const inLayer = (pixel: Pixel): (() => void) | undefined => {
    const at = camera.pixelToSite(pixel);
    const busy = desk.picks ?? (desk.step?.type === 'exit' || targets.objectAt(at, 0)?.kind === 'points');
    return busy ? undefined : firstAnswer(stageOf()?.layers ?? [], (layer) => layer.pickAt(at));
  };
  const inWindow = ({ px, py }: Pixel): Point => {
    const { left, top } = element.getBoundingClientRect();
    return { x: left + px, y: top + py };
  };
  listenForGestures(
    element,
    camera,
    {
      tap(at, touch) {
        const pick = inLayer(at);
        if (pick) pick();
        else desk.click(hit(at, touch), inWindow(at));
      },
      menu(at, touch) {
        const [pick, def] = [inLayer(at), hit(at, touch)];
        if (pick && (!def || def.kind === 'track')) pick();
        else if (def) desk.openMenu(def, inWindow(at));
      },
      hover(at) {
        const def = at && hit(at, false);
        element.style.cursor = def || (at && inLayer(at)) ? 'pointer' : '';
        desk.hover(def?.id);
      },
    },
    signal,
  );
}

/** `onDrawn` is called once the canvas exists, which is the slow part of starting. */
export function Diagram({ desk, camera, onDrawn }: { desk: Desk; camera: Camera; onDrawn: () => void }): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const [generation, setGeneration] = useState(0);
  const [stalled, setStalled] = useState(false);
  const [failure, setFailure] = useState<string>();

  useEffect(() => {
    const element = host.current;
    if (!element) return;
    const life = new AbortController();
    const { signal } = life;
    let stage: Stage | undefined;
    const fail = (error: unknown): void => {
      console.error(error);
      setFailure(messageOf(error));
    };
    const resize = (): void => camera.resize(element.clientWidth, element.clientHeight);
    // The first frame can come before the observer's first call.
    resize();
    const observer = new ResizeObserver(resize);
    observer.observe(element);
    // Moving the window to a monitor with another pixel ratio need not change its size.
    const watchRatio = (): void =>
      matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener('change', () => (resize(), watchRatio()), {
        once: true,
        signal,
      });
    watchRatio();
    connectHand(element, desk, camera, () => stage, signal);

    Promise.all([createRenderer(), loadFonts()])
      .then(([renderer]) => {
        if (signal.aborted) return renderer.destroy();
        // A new canvas is surer than putting every texture back into the old one.
        for (const type of ['webglcontextlost', 'contextrestored']) {
          renderer.canvas.addEventListener(type, () => setGeneration((count) => count + 1), { signal });
        }
        renderer.canvas.addEventListener('contextlost', () => setStalled(true), { signal });
        element.append(renderer.canvas);
        stage = new Stage(renderer, desk, camera, fail, setStalled);
        setStalled(false);
      })
      .catch(fail)
      .finally(onDrawn);
    return () => {
      life.abort();
      observer.disconnect();
      stage?.destroy();
    };
  }, [desk, camera, generation, onDrawn]);

  return (
    <>
      <div
        ref={host}
        className="diagram"
        role="img"
        aria-label="Track diagram. The command line finds and works every object."
      />
      {stalled && (
        <div className="diagram-failed" role="alert">
          <strong>The diagram has stopped being drawn.</strong> If it does not come back, reload this page.
        </div>
      )}
      {failure !== undefined && (
        <div className="diagram-failed" role="alert">
          <strong>The diagram cannot be drawn.</strong> Reload this page. ({failure})
        </div>
      )}
    </>
  );
}
