import type { FastifyReply, FastifyRequest } from 'fastify';

export const takesGzip = ({ headers }: Pick<FastifyRequest, 'headers'>): boolean =>
  /(^|,)\s*gzip\s*(,|$|;\s*q=(?!0(\.0*)?\s*(,|$)))/i.test(String(headers['accept-encoding']));

/** Sends what has been compressed once for everybody, or else the plain form. Compressing each answer would delay the field. */
export async function sendPacked(
  reply: FastifyReply,
  packed: () => Promise<Buffer>,
  plain: () => unknown,
): Promise<FastifyReply> {
  void reply.header('vary', [reply.getHeader('vary') ?? [], 'accept-encoding'].flat().join(', '));
  if (!takesGzip(reply.request)) return reply.send(plain());
  const bytes = await packed();
  return reply.header('content-encoding', 'gzip').send(bytes);
}
