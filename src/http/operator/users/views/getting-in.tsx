import type { VNode } from 'preact';
import type { Wait } from '../../../../accounts/sign-in/waits.js';
import type { UserReport } from '../../../../operator/support/helping.js';
import { MINUTE } from '../../../../platform/clock.js';
import { useText } from '../../../ui/context.js';
import { Notice } from '../../../ui/forms.js';
import { Link } from '../../../ui/layout.js';
import { IconMark } from '../../../ui/marks.js';
import { Action, Row, Rows, Section } from '../../../ui/shell.js';
import { userPath } from './paths.js';

interface Props {
  report: UserReport;
  mayChange: boolean;
}

const obstacleWords: Record<UserReport['obstacles'][number], [title: string, detail: string]> = {
  disabled: ['The account is disabled', 'It cannot sign in, and its apps are refused.'],
  unconfirmed: [
    'The address is not confirmed',
    'That is required before signing in. A reset link confirms it too, when it is used.',
  ],
  noWayIn: [
    'It has no way to sign in',
    'It has no password that works here, and is linked to no provider that you offer.',
  ],
};

const waitWords: Record<Wait['cause'], string> = {
  passwords: 'Too many wrong passwords',
  codes: 'Too many wrong codes',
  network: 'Too many wrong passwords from their network',
  mail: 'Too many links were asked for',
};

/** The answer to "why can they not get in?", with the button that mends each cause. */
export function Standing({ report: { user, obstacles, waits }, mayChange }: Props): VNode {
  if (obstacles.length + waits.length === 0)
    return <Notice tone="info">Nothing here keeps them from signing in.</Notice>;
  const mark = <IconMark name="alert" tone="danger" />;
  return (
    <Section
      title="What keeps them out"
      action={mayChange && waits.length > 0 && <Action action={`${userPath(user)}/lift-waits`} label="Lift the wait" />}
    >
      <Rows>
        {obstacles.map((name) => (
          <Row key={name} mark={mark} title={obstacleWords[name][0]} detail={obstacleWords[name][1]}>
            {mayChange && name === 'disabled' && <Action action={`${userPath(user)}/enable`} label="Enable" />}
          </Row>
        ))}
        {waits.map(({ cause, left }) => (
          <Row
            key={cause}
            mark={mark}
            title={waitWords[cause]}
            detail={`The next try has to wait ${left < MINUTE ? 'under a minute' : `${Math.ceil(left / MINUTE)} min`}. It may not have been them who tried.`}
          />
        ))}
      </Rows>
    </Section>
  );
}

export function WaysIn({ report, mayChange }: Props): VNode {
  const { date } = useText().format;
  const { user, hasOwnLogin, passkeys, recoveryCodesLeft, identities } = report;
  const hasFactor = passkeys.length > 0 || recoveryCodesLeft !== undefined;
  return (
    <Section
      title="Ways of signing in"
      action={
        mayChange &&
        hasFactor && (
          <Link to={`${userPath(user)}/reset-second-factor`} look="button secondary">
            Reset the second factor
          </Link>
        )
      }
    >
      <Rows>
        {hasOwnLogin ? (
          <Row mark={<IconMark name="person" />} title="Password" detail="With their address.">
            {mayChange && !user.disabled && (
              <Action action={`${userPath(user)}/send-reset-link`} label="Send a reset link" />
            )}
          </Row>
        ) : (
          <Row
            mark={<IconMark name="external" />}
            title="No password here"
            detail="They sign in at your site or at a provider."
          />
        )}
        {passkeys.map(({ id, name, createdAt, usedAt }) => (
          <Row
            key={id}
            mark={<IconMark name="key" />}
            title={name}
            badge="Passkey"
            detail={`Added ${date(createdAt)}, ${usedAt ? `last used ${date(usedAt)}` : 'never used'}.`}
          />
        ))}
        {recoveryCodesLeft !== undefined && (
          <Row
            mark={<IconMark name="code" />}
            title="Authenticator app"
            detail={`Recovery codes left: ${recoveryCodesLeft}.`}
          />
        )}
        {identities.map(({ issuer, providerName, createdAt }) => (
          <Row
            key={issuer}
            mark={<IconMark name="external" />}
            title={providerName ?? issuer}
            badge={providerName ? 'Provider' : 'No longer offered'}
            detail={`Linked ${date(createdAt)}.`}
          />
        ))}
      </Rows>
    </Section>
  );
}
