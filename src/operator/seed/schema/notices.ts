import type { ZodType, z } from 'zod';
import { checkCalledUrl } from '../../../apps/notices/urls.js';
import { checkNoticeSecret, NOTICE_SECRET_ADVICE } from '../../../notices/secrets.js';
import { apps } from '../../../text/en/apps.js';
import { checked, mapping } from './parts.js';

/** Whether Foyer may call it depends on whose it is, which `checkCalledUrl` is told later. */
export const calledUrl: ZodType<string> = checked(
  (typed) => checkCalledUrl({ issuer: '' }, undefined, typed),
  apps.settingProblems,
);

const noticeSecret: ZodType<string> = checked(checkNoticeSecret, { secretUnfit: NOTICE_SECRET_ADVICE });

export const noticeEndpoint = mapping({ url: calledUrl, secret: noticeSecret.optional() });

export type SeedEndpoint = z.output<typeof noticeEndpoint>;
