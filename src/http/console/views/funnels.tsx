import type { VNode } from 'preact';
import { mayUseGrant } from '../../../apps/client-kinds.js';
import { type ClientFunnel, type Drop, type FunnelStep, funnelSteps } from '../../../oauth/links/funnels.js';
import { useText } from '../../ui/context.js';
import { Notice } from '../../ui/forms.js';
import { Section } from '../../ui/shell.js';

export function Funnels({ funnels, days }: { funnels: ClientFunnel[]; days: number }): VNode {
  const words = useText().funnel;
  return (
    <Section id="funnels" title={words.title} lead={words.lead(days)}>
      {funnels.length === 0 && <p class="empty">{words.noClients}</p>}
      {funnels.map((funnel) => (
        <Funnel key={funnel.client.ref} {...funnel} />
      ))}
    </Section>
  );
}

function Funnel({ client, counts, drop }: ClientFunnel): VNode {
  const { format, funnel: words } = useText();
  const most = Math.max(...Object.values(counts));
  return (
    <div class="funnel">
      <h3>
        <code>{client.id}</code>
      </h3>
      {most === 0 ? (
        <p class="hint">{words.noLogins}</p>
      ) : (
        <ol>
          {funnelSteps.map((step, index) => {
            const before = counts[funnelSteps[index - 1] as FunnelStep];
            return (
              <li key={step} class={step === drop?.step ? 'drop' : undefined}>
                <span>{words.steps[step]}</span>
                <svg aria-hidden="true">
                  <rect width={`${((100 * counts[step]) / most).toFixed(1)}%`} height="100%" />
                </svg>
                <strong>{format.number(counts[step])}</strong>
                {before > 0 && (
                  <span class="quiet">
                    {/* A reloaded page counts again, so a step can be larger than the one before. */}
                    {words.share(Math.min(100, Math.round((100 * counts[step]) / before)))}
                    <span class="unseen"> {words.shareOf}</span>
                  </span>
                )}
              </li>
            );
          })}
        </ol>
      )}
      {drop && <LikelyCause {...drop} isDevice={!mayUseGrant(client.settings, 'code')} />}
    </div>
  );
}

function LikelyCause({ step, isTotal, failure, isDevice }: Drop & { isDevice: boolean }): VNode {
  const { format, funnel: words } = useText();
  const guesses = isDevice ? { ...words.inBrowsers, ...words.onDevices } : words.inBrowsers;
  return (
    <Notice tone={step === 'used' && !failure ? 'info' : 'warning'}>
      <strong>{isTotal || step === 'asked' ? words.never[step] : words.often[step]}</strong> {words.likelyCause}{' '}
      {failure ? (
        <>
          {words.lastRefusal(failure.route, failure.error, format.time(failure.at))} {failure.cause}{' '}
          <a href="#failures">{words.seeFailures}</a>
        </>
      ) : (
        guesses[step]
      )}
    </Notice>
  );
}
