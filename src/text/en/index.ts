import { apps } from './apps.js';
import { appConsole, consoleDone } from './console.js';
import { funnel, linkHistory } from './link-history.js';
import { notices, noticesDone } from './notices.js';
import { review, reviewDone } from './review.js';

/** The App Console's words, which are not translated. All others are in languages/. */
export const englishOnly = {
  apps,
  console: appConsole,
  consoleDone: { ...consoleDone, ...reviewDone, ...noticesDone },
  review,
  notices,
  funnel,
  linkHistory,
};

export type EnglishOnly = typeof englishOnly;
