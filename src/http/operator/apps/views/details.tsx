import type { VNode } from 'preact';
import { handleOf } from '../../../../accounts/own-login.js';
import type { Dossier } from '../../../../operator/review/dossier.js';
import type { Application } from '../../../../store/apps/applications.js';
import { PrivacyLink } from '../../../ui/consent-items.js';
import { Link } from '../../../ui/layout.js';
import { Chips } from '../../../ui/review.js';
import { Fact } from '../../../ui/shell.js';
import { userPath } from '../../users/views/paths.js';

export function ownerOf({ selfRegistered, companyName }: Application): string {
  if (!selfRegistered) return companyName;
  return selfRegistered === 'document' ? `Registered itself, from ${companyName}` : 'Registered itself';
}

/** All that users are told of an application, where they are sent, and who stands behind it. */
export function DetailFacts({ dossier: { application, returnHosts, members } }: { dossier: Dossier }): VNode {
  const { name, description, consentNote, privacyUrl, companyName, selfRegistered } = application;
  return (
    <>
      <Fact label="Name">
        <bdi>{name}</bdi>
      </Fact>
      <Fact label="Return hosts">
        <Chips items={returnHosts} />
      </Fact>
      <Fact label="Privacy notice">
        {privacyUrl && (
          <>
            <PrivacyLink application={application} />
            <span class="hint">{privacyUrl}</span>
          </>
        )}
      </Fact>
      {!selfRegistered && (
        <>
          <Fact label="Sentence for the consent page">{consentNote && <bdi>{consentNote}</bdi>}</Fact>
          <Fact label="Description">{description && <bdi>{description}</bdi>}</Fact>
          <Fact label="Company">
            <bdi>{companyName}</bdi>
          </Fact>
          <Fact label="Members">
            {members.length > 0 &&
              members.map((member) => (
                <p key={member.id} class="member">
                  <Link to={userPath(member)}>{handleOf(member)}</Link>
                  {member.email && !member.emailVerified && <span class="quiet"> (not confirmed)</span>}
                </p>
              ))}
          </Fact>
        </>
      )}
    </>
  );
}
