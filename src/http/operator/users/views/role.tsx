import type { VNode } from 'preact';
import { handleOf } from '../../../../accounts/own-login.js';
import type { AdminRole } from '../../../../operator/admins.js';
import type { User } from '../../../../store/accounts/users.js';
import { Checkbox, Form } from '../../../ui/forms.js';
import { SaveButtons, Section, type Shell } from '../../../ui/shell.js';
import { OperatorDetail } from '../../views/frame.js';
import { userPath } from './paths.js';

export const roleNames: Record<AdminRole, string> = { admin: 'Admin', support: 'Support' };

const choices: [AdminRole | null, label: string, hint: string][] = [
  [null, 'None', 'Cannot open these pages.'],
  ['support', roleNames.support, 'Sees and helps users, but changes no apps, settings or admins.'],
  ['admin', roleNames.admin, 'Can do everything here, and make keys and other admins.'],
];

export function RolePage({ shell, user }: { shell: Shell; user: User }): VNode {
  const back = { to: userPath(user), label: handleOf(user) };
  return (
    <OperatorDetail shell={shell} tab="users" title="What they may do" lead={back.label} back={back} narrow>
      <Section>
        <Form action={`${back.to}/role`}>
          <fieldset class="options">
            <legend>Role on the admin pages</legend>
            {choices.map(([role, label, hint]) => (
              <label class="check" key={label}>
                <input type="radio" name="role" value={role ?? 'none'} checked={role === user.adminRole} />
                <span>
                  {label}
                  <span class="hint">{hint}</span>
                </span>
              </label>
            ))}
            {user.adminRole === 'admin' && (
              <p class="hint">Admin keys that they made go on working without the role. Revoke those under Keys.</p>
            )}
          </fieldset>
          <fieldset class="options">
            <legend>App Console</legend>
            <Checkbox
              name="console"
              label="May set up a company"
              hint="The members of a company can use the console without this."
              checked={user.consoleAllowed}
            />
          </fieldset>
          <SaveButtons label="Save" cancel={back.to} />
        </Form>
      </Section>
    </OperatorDetail>
  );
}
