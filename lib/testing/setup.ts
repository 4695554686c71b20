import '../features/server';

// Pixi reads this as it loads, and Node 20 has none.
globalThis.navigator ??= { userAgent: '' };
