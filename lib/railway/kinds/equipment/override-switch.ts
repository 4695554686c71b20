export const positions = { signalsOn: 'SIGNALS ON', normal: 'NORMAL', auto: 'AUTO' } as const;

export type Position = keyof typeof positions;

export const positionNames = Object.keys(positions) as Position[];
