import type { VNode } from 'preact';
import type { ProviderLink } from '../../../accounts/outside/identities.js';
import { useText } from '../../ui/context.js';
import { IconMark } from '../../ui/marks.js';
import { Action, Row, Rows, type Shell } from '../../ui/shell.js';
import { AccountTask } from './frame.js';

export function LinkedAccountsPage({
  shell,
  links,
  problem,
}: {
  shell: Shell;
  links: ProviderLink[];
  problem: string | undefined;
}): VNode {
  const words = useText().outside;
  return (
    <AccountTask shell={shell} tab="security" title={words.providers} lead={words.providersLead} problem={problem}>
      <ProviderRows links={links} />
    </AccountTask>
  );
}

export function ProviderRows({ links }: { links: ProviderLink[] }): VNode {
  const text = useText();
  const words = text.outside;
  return (
    <Rows>
      {links.map(({ provider: { id, name }, since, isFixed }) => (
        <Row
          key={id}
          mark={<IconMark name="person" />}
          title={name}
          detail={
            since === undefined
              ? words.notLinked
              : isFixed
                ? words.fixed
                : words.linkedSince({ date: text.format.date(since) })
          }
        >
          {!isFixed && (
            <Action
              action={`/account/security/providers/${since === undefined ? 'link' : 'unlink'}`}
              values={{ provider: id }}
              label={since === undefined ? words.link : words.unlink}
              subject={name}
              look={since === undefined ? 'secondary' : 'danger'}
            />
          )}
        </Row>
      ))}
    </Rows>
  );
}
