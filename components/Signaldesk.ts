'use client';
/** The browser app, with its features installed. Zod's settings must come before any schema is made. */
import './shell/zod-settings';
import './features';

export { default } from './shell/App';
