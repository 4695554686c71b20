/** The railway as it is drawn. It reads legs, switches and signals, and never a route's own list of tracks or points. */
export function groundOf({ legs, objects }) {
  const ofKind = (kind) => objects.filter((def) => def.kind === kind);
  const byId = new Map(objects.map((def) => [def.id, def]));
  const endOf = (step) => legs[step >> 1].nodes[step & 1 ? 0 : 1];
  const leaving = new Map();
  for (let step = 0; step < legs.length * 2; step++)
    leaving.set(endOf(step ^ 1), [...(leaving.get(endOf(step ^ 1)) ?? []), step]);
  const switches = new Map(
    ofKind('points').flatMap(({ id, ends }) => ends.map((end) => [endOf(end.toe ^ 1), { id, ...end }])),
  );
  const signalAfter = new Map(ofKind('signal').map((def) => [def.approach, def]));
  const trackOf = (step) => legs[step >> 1].track;
  return {
    byId,
    ofKind,
    trackOf,
    signalAfter,
    switchAfter: (step) => switches.get(endOf(step)),
    /** These steps' tracks, and those that cross them. */
    fouled: (steps) => [...new Set(steps.map(trackOf).flatMap((id) => [id, ...byId.get(id).crosses]))],
    /** From a signal to the first that `ends` accepts, with points lying as `lieOf` says. It is `broken` where they are against. */
    walk(signal, lieOf, ends) {
      const way = { steps: [], points: [], exit: undefined, broken: false };
      for (let step = signal.ahead; step !== undefined && !way.steps.includes(step);) {
        way.steps.push(step);
        const next = signalAfter.get(step);
        if (next && ends(next)) return { ...way, exit: next };
        const points = switches.get(endOf(step));
        if (!points) {
          step = leaving.get(endOf(step)).find((each) => each !== (step ^ 1));
          continue;
        }
        way.points.push({ id: points.id, step });
        const leg = points[lieOf(points.id)];
        if (leg === undefined || ![points.toe, leg].includes(step ^ 1)) return { ...way, broken: true };
        step = (step ^ 1) === points.toe ? leg : points.toe;
      }
      return way;
    },
  };
}
