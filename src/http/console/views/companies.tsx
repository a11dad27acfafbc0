import type { VNode } from 'preact';
import { handleOf } from '../../../accounts/own-login.js';
import type { User } from '../../../store/accounts/users.js';
import type { Application } from '../../../store/apps/applications.js';
import type { Company } from '../../../store/apps/companies.js';
import { useText } from '../../ui/context.js';
import { Button, EmailField, Field, Form } from '../../ui/forms.js';
import { Link } from '../../ui/layout.js';
import { AppMark, Avatar } from '../../ui/marks.js';
import { Action, LinkRow, Row, Rows, SaveButtons, Section, type Shell, ShellPage } from '../../ui/shell.js';
import { applicationPath, companyPath } from '../paths.js';
import { ConsoleTask } from './frame.js';
import { MarkWarning } from './mark-warning.js';

interface Typed {
  typed: string;
  problem?: string;
}

export interface CompanyForms {
  name?: Typed;
  email?: Typed;
  problem?: string;
}

export function ConsoleClosedPage({ shell }: { shell: Shell }): VNode {
  const words = useText().console;
  return (
    <ShellPage shell={shell} section="console" title={words.title} narrow>
      <Section title={words.closed} lead={words.closedLead} />
    </ShellPage>
  );
}

export function OverviewPage({
  shell,
  companies,
}: {
  shell: Shell;
  companies: (Company & { applications: Application[] })[];
}): VNode {
  const words = useText().console;
  return (
    <ShellPage shell={shell} section="console" title={words.title} lead={words.lead}>
      {companies.map(({ id, name, applications }) => (
        <Section
          key={id}
          title={name}
          action={
            <div class="actions">
              <Link to={companyPath(id)} look="button secondary">
                {words.companySettings}
              </Link>
              <Link to={`${companyPath(id)}/new-application`} look="button primary">
                {words.register}
              </Link>
            </div>
          }
        >
          {applications.length === 0 ? (
            <p class="empty">{words.noApplications}</p>
          ) : (
            <Rows>
              {applications.map((app) => (
                <LinkRow
                  key={app.id}
                  to={applicationPath(app.id)}
                  mark={<AppMark application={app} />}
                  title={app.name}
                  badge={app.suspended && words.suspended}
                  detail={app.description}
                />
              ))}
            </Rows>
          )}
        </Section>
      ))}
      <p>
        <Link to="/console/new-company">{words.anotherCompany}</Link>
      </p>
    </ShellPage>
  );
}

function NameForm({ action, name }: { action: string; name: Typed | undefined }): VNode {
  const text = useText();
  const words = text.console;
  return (
    <Form action={action}>
      <Field
        name="name"
        label={words.companyName}
        hint={words.companyNameHint}
        autocomplete="organization"
        value={name?.typed}
        problem={name?.problem}
      />
      <div class="actions">
        <Button>{text.common.save}</Button>
      </div>
    </Form>
  );
}

export function NewCompanyPage({ shell, name }: { shell: Shell; name?: Typed }): VNode {
  const text = useText();
  const words = text.console;
  return (
    <ShellPage
      shell={shell}
      section="console"
      title={words.newCompany}
      lead={words.newCompanyLead}
      problem={name?.problem && text.common.checkFields}
      narrow
    >
      <Section>
        <NameForm action="/console/new-company" name={name} />
      </Section>
    </ShellPage>
  );
}

export function CompanyPage(
  props: CompanyForms & {
    shell: Shell;
    company: Company;
    members: User[];
    applications: Application[];
    userId: string;
  },
): VNode {
  const text = useText();
  const words = text.console;
  const { shell, company, members, userId, name = { typed: company.name }, email } = props;
  const path = companyPath(company.id);
  const problem = props.problem ?? ((name.problem ?? email?.problem) && text.common.checkFields);
  return (
    <ConsoleTask shell={shell} title={company.name} lead={words.companySettings} problem={problem}>
      <Section>
        <MarkWarning application={props.applications.find(({ verified }) => verified)} change="company" />
        <NameForm action={path} name={name} />
      </Section>
      <Section title={words.members} lead={words.membersLead}>
        <Rows>
          {members.map((member) => (
            <Row
              key={member.id}
              mark={<Avatar user={member} />}
              title={member.name ?? handleOf(member)}
              badge={member.id === userId && words.you}
              detail={member.email}
            >
              <Action
                action={`${path}/members/remove`}
                values={{ member: member.id }}
                label={member.id === userId ? words.leave : text.account.remove}
                subject={member.id === userId ? company.name : handleOf(member)}
                look="danger"
              />
            </Row>
          ))}
        </Rows>
        <Form action={`${path}/members`}>
          <EmailField label={words.memberEmail} autocomplete="off" value={email?.typed} problem={email?.problem} />
          <div class="actions">
            <Button look="secondary">{words.addMember}</Button>
          </div>
        </Form>
      </Section>
    </ConsoleTask>
  );
}

export function InvitationPage({
  shell,
  company,
  action,
  problem,
}: {
  shell: Shell;
  company: Company;
  action: string;
  problem: string | undefined;
}): VNode {
  const words = useText().console;
  return (
    <ShellPage shell={shell} section="console" title={words.invitationTitle(company.name)} problem={problem} narrow>
      <Section>
        <Form action={action}>
          <p>{words.membersLead}</p>
          <SaveButtons label={words.join} cancel="/account" />
        </Form>
      </Section>
    </ShellPage>
  );
}
