import { apps } from './apps.js';
import { common, fields } from './common.js';
import { device } from './device.js';
import { consent, popup, signIn, signUp } from './login.js';
import { problems } from './problems.js';

const english = { language: 'en', common, fields, signIn, signUp, consent, popup, problems, apps, device };

/** The shape that a translation has to fill. */
export type Catalogue = typeof english;

/** All the words on the pages. Nothing here is markup: whatever is put into a sentence stays text. */
export const text: Catalogue = english;
