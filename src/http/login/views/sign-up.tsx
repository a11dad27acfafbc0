import type { VNode } from 'preact';
import type { AccountPolicy } from '../../../accounts/deps.js';
import type { SignUpProblems } from '../../../accounts/sign-up.js';
import { usePage, useText } from '../../ui/context.js';
import { fieldProblemsOf, passwordProblemsOf } from '../../ui/field-problems.js';
import { Button, EmailField, Form, NameField, NewPasswordField, PostalCodeField } from '../../ui/forms.js';
import { Link, OutsideLink } from '../../ui/layout.js';
import { type EntryLinks, EntryPage, RememberBox } from './entry.js';

interface SignUpProps {
  links: EntryLinks;
  policy: AccountPolicy;
  typed: { name: string; email: string; postalCode: string; remembered: boolean };
  problems?: SignUpProblems;
  problem?: string;
}

const fieldOrder = ['name', 'email', 'password', 'postalCode'] as const;

export function SignUpPage({ links, policy, typed, problems, problem }: SignUpProps): VNode {
  const text = useText();
  const { brand } = usePage();
  const messages = { ...fieldProblemsOf(text), ...passwordProblemsOf(text, policy) };
  const focus = fieldOrder.find((field) => problems?.[field]) ?? 'name';
  const state = (field: (typeof fieldOrder)[number]): { problem: string | undefined; autofocus: boolean } => {
    const code = problems?.[field];
    return { problem: code && messages[code], autofocus: field === focus };
  };
  return (
    <EntryPage title={text.signUp.title} links={links} problem={problems ? text.common.checkFields : problem}>
      <Form action={links.signUp ?? ''}>
        <NameField value={typed.name} {...state('name')} />
        <EmailField value={typed.email} {...state('email')} />
        <NewPasswordField policy={policy} {...state('password')} />
        <PostalCodeField value={typed.postalCode} {...state('postalCode')} />
        <RememberBox checked={typed.remembered} />
        {brand.links.terms && (
          <p class="hint">
            {text.signUp.terms({ brand: brand.name })}{' '}
            <OutsideLink to={brand.links.terms}>{text.common.terms}</OutsideLink>
          </p>
        )}
        <Button>{text.signUp.submit}</Button>
      </Form>
      <p class="aside">
        {text.signUp.haveAccount} <Link to={links.signIn}>{text.signIn.title}</Link>
      </p>
    </EntryPage>
  );
}
