import { reasonOf } from '../../platform/setup-error.js';
import { checkedPair } from '../certificate.js';
import { brandOf, languagesOf } from '../look.js';
import { checkServingSettings, checkWaysIn } from '../settings/combinations.js';
import { variableProblems } from '../settings/variables.js';
import { type Check, type Finding, failed, problemsOr, warning } from './check.js';
import { ifAvailable } from './evidence.js';

export const settingsCheck: Check = {
  name: 'settings',
  needs: [],
  async run({ settings, refused, database }) {
    const { tlsCert: cert, tlsKey: key, seed } = settings;
    const hasTlsSettings = !refused.has('tlsCert') && !refused.has('tlsKey');
    return problemsOr('Each is valid.', [
      ...[...refused.values()].map(failed),
      hasTlsSettings && (await failureOf(() => checkServingSettings(settings))),
      await failureOf(() => cert && key && checkedPair({ cert, key })),
      !refused.has('brandAssets') && (await failureOf(() => brandOf(settings))),
      await failureOf(() => languagesOf(settings)),
      await failureOf(async () => {
        const given = seed ? (await import('../../operator/seed/read.js')).readSeedFile(seed) : undefined;
        if (refused.has('loginUrl') || refused.has('adminKey')) return;
        const stored =
          settings.loginUrl || settings.passwordLogin === 'off' ? await ifAvailable(database()) : undefined;
        const providers = (given?.content.providers.length ?? 0) + (stored?.providers ?? 0);
        checkWaysIn(settings, providers, stored?.hasHandOffKey ?? false);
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
