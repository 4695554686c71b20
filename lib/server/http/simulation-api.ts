/** The routes that exist only in a demo. */
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { debriefOf } from '../../railway/training/debrief';
import { must } from '../../util/collections';
import { debrief } from '../../wire/debrief';
import type { User } from '../../wire/roles';
import { isTrainee, simulationAction, simulationStatus, traineeActions } from '../../wire/simulation';
import type { SimulationPort, SimulationStatus } from '../../wire/simulation';
import type { Control } from '../core/control';
import { anyRole, serve, simulators } from './route';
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
  control: Control,
  userOf: (request: FastifyRequest) => User | undefined,
): void {
  const { recorder } = control;
  serve(
    app,
    'GET /api/v1/simulation',
    { summary: 'In the demo: its faults and trains', access: anyRole, answer: simulationStatus },
    async (request) => {
      const status = await simulation.status();
      return isTrainee(userOf(request)?.role, status) ? forTrainee(status) : status;
    },
  );

  serve(
    app,
    'POST /api/v1/simulation',
    {
      summary: 'In the demo: an action',
      access: simulators,
      body: simulationAction,
      malformed: ([fault]) => `The simulator has no such action (${fault?.path || 'body'}: ${fault?.message})`,
      answer: z.object({ refusal: z.string().optional() }),
    },
    async (request) => {
      const user = must(userOf(request), 'user');
      const action = request.body;
      if (!traineeActions.includes(action.action) && isTrainee(user.role, await simulation.status()))
        return { refusal: 'During an exercise, only the instructor can do that' };
      if (action.action === 'restart' || action.action === 'start-exercise')
        control.eachFeature((feature) => feature.simulatorRestarting?.());
      const refusal = await simulation.act(action);
      recorder.record({
        type: 'simulation',
        user: user.name,
        action: `${Object.values(action).join(' ')}${refusal ? ` (refused: ${refusal})` : ''}`,
      });
      return refusal ? { refusal } : {};
    },
  );

  serve(
    app,
    'GET /api/v1/simulation/debrief',
    { summary: "In the demo: the latest exercise's debrief", access: anyRole, answer: debrief },
    async (request, reply) => {
      if (isTrainee(userOf(request)?.role, await simulation.status()))
        return refuse(reply, 403, 'The exercise has not ended');
      if (!(await recorder.journal.stored()))
        return refuse(reply, 503, 'The journal cannot be written, so the debrief would not be whole');
      const [latest = []] = await recorder.journal.disk.exercises(1);
      return debriefOf(latest) ?? refuse(reply, 404, 'No exercise has been run');
    },
  );
}
