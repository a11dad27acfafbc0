import type { ComponentChildren, VNode } from 'preact';
import type { Application } from '../../../store/apps/applications.js';
import { PrivacyLink } from '../../ui/consent-items.js';
import { useText } from '../../ui/context.js';
import { Checkbox, Notice } from '../../ui/forms.js';
import { CardPage, Heading, Link } from '../../ui/layout.js';
import { AppMark } from '../../ui/marks.js';

/** The pages that someone can move between without losing their journey. */
export interface EntryLinks {
  /** The app that the person is logging in to, or else the part of our own site that they are headed for. */
  application: Application | undefined;
  section: string | undefined;
  signIn: string;
  /** Undefined where no account can be made. */
  signUp: string | undefined;
  forgot: string;
  passkey: string;
  /** Only the test server answers it. */
  pick: string;
  cancel: string;
}

interface EntryPageProps {
  title: string;
  links: EntryLinks;
  problem: string | undefined;
  children: ComponentChildren;
}

export function EntryPage({
  title,
  links: { application, section, cancel },
  problem,
  children,
}: EntryPageProps): VNode {
  const text = useText();
  const sections: Partial<Record<string, string>> = text.signIn.sections;
  return (
    <CardPage
      title={title}
      hasError={Boolean(problem)}
      footer={
        application && (
          <>
            <p>
              <Link to={cancel}>{text.signIn.cancel({ app: application.name })}</Link>
            </p>
            <p>
              <PrivacyLink application={application} />
            </p>
          </>
        )
      }
    >
      <Heading mark={application && <AppMark application={application} />} title={title}>
        {application ? text.signIn.continueTo({ app: application.name }) : sections[section ?? '']}
      </Heading>
      {problem && (
        <Notice tone="danger" id="form-problem">
          {problem}
        </Notice>
      )}
      {children}
    </CardPage>
  );
}

export function RememberBox({ checked }: { checked: boolean }): VNode {
  const text = useText();
  return <Checkbox name="remember" label={text.signIn.remember} hint={text.signIn.rememberHint} checked={checked} />;
}
