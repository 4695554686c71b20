export type Tone = 'normal' | 'active' | 'alarm' | 'lost' | 'unknown';

/** Each tone has a shape as well as a colour. */
export const marks: Record<Tone, string> = { normal: '○', active: '●', alarm: '▲', lost: '✕', unknown: '?' };
