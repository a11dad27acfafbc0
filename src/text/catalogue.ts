import type { english } from './en/index.js';

/** The shape that a translation has to fill. */
export type Catalogue = typeof english;
