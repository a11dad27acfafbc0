import type { english } from './index.js';

/** The shape that a translation has to fill. */
export type Catalogue = typeof english;
