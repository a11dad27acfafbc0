import { account, done, home, links } from './account.js';
import { apps } from './apps.js';
import { common, fields } from './common.js';
import { appConsole } from './console.js';
import { device } from './device.js';
import { factors, logout } from './factors.js';
import { consent, popup, signIn, signUp } from './login.js';
import { mail } from './mail.js';
import { notices, noticesDone } from './notices.js';
import { outside } from './outside.js';
import { problems } from './problems.js';
import { review, reviewDone } from './review.js';

/** All the words on the pages and in mail. Nothing here is markup: whatever is put into a sentence stays text. */
export const english = {
  language: 'en',
  common,
  fields,
  signIn,
  signUp,
  consent,
  popup,
  problems,
  apps,
  device,
  home,
  links,
  account,
  done: { ...done, ...reviewDone, ...noticesDone },
  console: appConsole,
  review,
  notices,
  mail,
  factors,
  logout,
  outside,
};
