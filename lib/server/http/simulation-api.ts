/** The routes that exist only in a demo. */
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { must } from '../../util/collections';
import { debriefOf } from '../../railway/training/debrief';
import type { User } from '../../wire/roles';
import { isTrainee, simulationAction, traineeActions } from '../../wire/simulation';
import type { SimulationPort, SimulationStatus } from '../../wire/simulation';
import type { Control } from '../core/control';
import { refuse } from './web';

/** A trainee is told what a signaller would be told, and finds out the rest from the diagram. */
function forTrainee(status: SimulationStatus): SimulationStatus {
  const { exercise, running } = status;
  return {
    ...status,
    faults: [],
    running: running.map((train) => ({ ...train, lines: [] })),
    exercise: exercise && {
      ...exercise,
      cues: exercise.cues.flatMap(({ atS, say }) => (say ? { atS, say, expects: [] } : [])),
    },
  };
}

export function serveSimulation(
  app: FastifyInstance,
  simulation: SimulationPort,
  { recorder, watch }: Control,
  userOf: (request: FastifyRequest) => User | undefined,
): void {
  app.get('/api/v1/simulation', async (request) => {
    const status = await simulation.status();
    return isTrainee(userOf(request)?.role, status) ? forTrainee(status) : status;
  });

  app.post('/api/v1/simulation', async (request, reply) => {
    const user = must(userOf(request), 'user');
    const { data: action, error } = simulationAction.safeParse(request.body);
    const [issue] = error?.issues ?? [];
    if (!action)
      return refuse(
        reply,
        400,
        `The simulator has no such action (${issue?.path.join('.') || 'body'}: ${issue?.message})`,
      );
    if (!traineeActions.includes(action.action) && isTrainee(user.role, await simulation.status()))
      return { refusal: 'During an exercise, only the instructor can do that' };
    if (action.action === 'restart' || action.action === 'start-exercise') watch.excuse();
    const refusal = await simulation.act(action);
    recorder.record({
      type: 'simulation',
      user: user.name,
      action: `${Object.values(action).join(' ')}${refusal ? ` (refused: ${refusal})` : ''}`,
    });
    return refusal ? { refusal } : {};
  });

  app.get('/api/v1/simulation/debrief', async (request, reply) => {
    if (isTrainee(userOf(request)?.role, await simulation.status()))
      return refuse(reply, 403, 'The exercise has not ended');
    if (!(await recorder.journal.stored()))
      return refuse(reply, 503, 'The journal cannot be written, so the debrief would not be whole');
    const [latest = []] = await recorder.journal.disk.exercises(1);
    return debriefOf(latest) ?? refuse(reply, 404, 'No exercise has been run');
  });
}
