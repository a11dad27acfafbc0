import { isQuoted, QUOTES_ADVICE, readSecretVariable, type Variables } from '../../platform/variables.js';
import { settingNames, settingTable, variableOf } from './settings.js';
import type { SettingName } from './table.js';

export const NEW_MASTER_KEY = 'FOYER_NEW_MASTER_KEY';

/** Kubernetes describes each Service to every pod, so one named `foyer` or `foyer-metrics` lands among the settings. */
function isFromKubernetes(name: string, value: string): boolean {
  return (
    /_SERVICE_(HOST|PORT(_\w+)?)$|_PORT_\d+_(TCP|UDP|SCTP)(_PROTO|_PORT|_ADDR)?$/.test(name) ||
    (name.endsWith('_PORT') && /^(tcp|udp|sctp):\/\//.test(value))
  );
}

export function settingInVariables(variables: Variables, setting: SettingName): string | undefined {
  const name = variableOf(setting);
  if (settingTable[setting].takesFile) return readSecretVariable(variables, name);
  return isFromKubernetes(name, variables[name] ?? '') ? undefined : variables[name];
}

/** What looks meant for Foyer and does not do what was meant. No value is repeated, since any may be a secret. */
export function variableProblems(variables: Variables): { message: string; isMisspelt: boolean }[] {
  const secrets = [...settingNames.filter((name) => settingTable[name].takesFile).map(variableOf), NEW_MASTER_KEY];
  const known = [...settingNames.map(variableOf), NEW_MASTER_KEY, ...secrets.map((name) => `${name}_FILE`)];
  return Object.entries(variables).flatMap(([name, value = '']) => {
    if (!/^foyer[_-]/i.test(name) || !value.trim() || isFromKubernetes(name, value)) return [];
    // Windows ignores the case of a variable's name.
    if (known.includes(name.toUpperCase()) && variables[name.toUpperCase()] === value)
      return isQuoted(value) ? [{ message: quotesWarning(name), isMisspelt: false }] : [];
    const likely = likelyName(name, known);
    const advice = likely ? `Did you mean ${likely}?` : '"foyer serve --help" lists them.';
    return { message: `${name} is not a setting. ${advice}`, isMisspelt: likely !== undefined };
  });
}

export function variableWarnings(variables: Variables): string[] {
  return variableProblems(variables).map(({ message }) => message);
}

function quotesWarning(name: string): string {
  // A database that was made with the quotes opens only with them.
  return name === variableOf('masterKey')
    ? `${name} has quotes around it, which count as part of the key. If the database was made with them, drop them with "foyer keys change-master"; otherwise remove them.`
    : `${name} may not be what you meant. ${QUOTES_ADVICE}`;
}

/** The name with most pairs of letters in common, which finds slips, swapped words and shortened ones alike. */
function likelyName(typed: string, known: string[]): string | undefined {
  const typedPairs = letterPairsOf(typed);
  const [best] = known
    .map((name) => {
      const pairs = letterPairsOf(name);
      const shared = [...pairs].filter((pair) => typedPairs.has(pair)).length;
      const startsAlike = typed.toUpperCase().startsWith(name.slice(0, 'FOYER_'.length + 4));
      return { name, likeness: (2 * shared) / (pairs.size + typedPairs.size) + (startsAlike ? 0.2 : 0) };
    })
    .sort((left, right) => right.likeness - left.likeness);
  return best && best.likeness >= 0.4 ? best.name : undefined;
}

function letterPairsOf(name: string): Set<string> {
  const letters = ` ${name.toUpperCase().replace(/^FOYER|_?FILE$|[^A-Z]/g, '')} `;
  const pairs = Array.from(letters.slice(1), (letter, index) => letters[index] + letter);
  return new Set(/FILE$/i.test(name) ? [...pairs, 'file'] : pairs);
}
