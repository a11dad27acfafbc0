import { reasonOf } from '../../platform/setup-error.js';
import { checkedPair } from '../certificate.js';
import { checkServingSettings, checkWaysIn } from '../settings/settings.js';
import { variableProblems } from '../settings/variables.js';
import { HAND_OFF_KEY_ADVICE } from '../ways-in.js';
import { type Check, type Finding, failed, problemsOr, warning } from './check.js';

export const settingsCheck: Check = {
  name: 'settings',
  needs: [],
  async run({ settings, refused }) {
    const { tlsCert: cert, tlsKey: key, seed } = settings;
    const hasTlsSettings = !refused.has('tlsCert') && !refused.has('tlsKey');
    return problemsOr('Each is valid.', [
      ...[...refused.values()].map(failed),
      hasTlsSettings && (await failureOf(() => checkServingSettings(settings))),
      Boolean(settings.loginUrl) &&
        !settings.adminKey &&
        warning(`${HAND_OFF_KEY_ADVICE} If you have made one, all is well.`),
      await failureOf(() => cert && key && checkedPair({ cert, key })),
      await failureOf(async () => {
        const given = seed ? (await import('../../operator/seed/read.js')).readSeedFile(seed) : undefined;
        if (!refused.has('loginUrl')) checkWaysIn(settings, given?.content.providers.length ?? 0);
      }),
    ]);
  },
};

export const variablesCheck: Check = {
  name: 'variables',
  needs: [],
  run: async ({ variables }) =>
    problemsOr(
      'None is unknown.',
      variableProblems(variables).map(({ message, isMisspelt }) => (isMisspelt ? failed : warning)(message)),
    ),
};

async function failureOf(attempt: () => unknown): Promise<Finding | undefined> {
  try {
    await attempt();
    return undefined;
  } catch (error) {
    return failed(reasonOf(error));
  }
}
