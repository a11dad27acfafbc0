import type { VNode } from 'preact';
import { countOf, lackedBy, type RequestProblems, type Standing } from '../../../apps/review/requests.js';
import { builtInScopeNames } from '../../../oauth/scopes.js';
import type { Application } from '../../../store/apps/applications.js';
import type { Review, Wishes } from '../../../store/apps/reviews.js';
import { sayWait } from '../../../text/catalogue.js';
import { useText } from '../../ui/context.js';
import { Button, Form, Notice, TextArea } from '../../ui/forms.js';
import { aboutScope, Chips, ReviewFacts, Status, WishBoxes } from '../../ui/review.js';
import { Action, Fact, Facts, Row, Rows, Section, type Shell } from '../../ui/shell.js';
import { reviewPath } from '../paths.js';
import { ApplicationTab } from './frame.js';

export interface RefusedRequest {
  typed: Wishes & { reason: string };
  problems?: RequestProblems;
  wait: number;
}

interface Props {
  shell: Shell;
  application: Application;
  standing: Standing;
  areUsersWarned: boolean;
  refused?: RefusedRequest;
}

export function ReviewPage(props: Props): VNode {
  const { shell, application, standing, areUsersWarned, refused } = props;
  const text = useText();
  const words = text.review;
  const { review, scopes, returnHosts } = standing;
  const { verified, allowedScopes } = application;
  const waiting = review?.decision ? undefined : review;
  const problem = refused && (refused.wait > 0 ? sayWait(text.common.slowed, refused.wait) : text.common.checkFields);
  return (
    <ApplicationTab shell={shell} application={application} tab="review" problem={problem}>
      {review && <LatestRequest application={application} review={review} />}
      <Section
        title={words.verification}
        lead={verified ? words.verifiedLead : words.notVerifiedLead}
        action={verified ? <Status tone="success">{words.verified}</Status> : <Status>{words.notVerified}</Status>}
      >
        {areUsersWarned && <Notice tone="warning">{words.usersAreWarned}</Notice>}
        <Facts>
          <Fact label={words.returnHosts}>
            <Chips items={returnHosts} />
          </Fact>
        </Facts>
      </Section>
      <Section title={words.scopes} lead={words.scopesLead(builtInScopeNames)}>
        {scopes.length === 0 ? (
          <p class="empty">{words.noScopes}</p>
        ) : (
          <Rows>
            {scopes.map((scope) => (
              <Row key={scope.name} title={scope.name} detail={aboutScope(text, scope)}>
                {allowedScopes.includes(scope.name) ? (
                  <Status tone="success">{words.allowed}</Status>
                ) : (
                  waiting?.asked.scopes.includes(scope.name) && <Status tone="warning">{words.askedFor}</Status>
                )}
              </Row>
            ))}
          </Rows>
        )}
      </Section>
      <RequestForm {...props} waiting={waiting} />
    </ApplicationTab>
  );
}

function LatestRequest({ application, review }: { application: Application; review: Review }): VNode {
  const words = useText().review;
  const { decision } = review;
  return (
    <Section
      title={words.request}
      lead={decision ? undefined : words.waitingLead}
      action={!decision && <Action action={`${reviewPath(application.id)}/withdraw`} label={words.withdraw} />}
    >
      <Facts>
        <ReviewFacts review={review} />
      </Facts>
      {decision?.granted.verification && !application.verified && <Notice tone="warning">{words.markTakenOff}</Notice>}
    </Section>
  );
}

function RequestForm({ application, standing, refused, waiting }: Props & { waiting?: Review }): VNode | null {
  const words = useText().review;
  const offered = lackedBy(application, standing.scopes);
  if (countOf(offered) === 0) return null;
  const typed = refused?.typed ?? { verification: false, scopes: [], ...waiting?.asked, reason: waiting?.reason };
  const { wishes, reason } = refused?.problems ?? {};
  return (
    <Section title={waiting ? words.change : words.ask}>
      <Form action={reviewPath(application.id)}>
        <WishBoxes
          legend={words.wishes}
          offered={offered}
          ticked={typed}
          scopes={standing.scopes}
          problem={wishes && words.problems[wishes]}
        />
        <TextArea
          name="reason"
          label={words.reason}
          hint={words.reasonHint}
          dir="auto"
          required
          value={typed.reason}
          problem={reason && words.problems[reason]}
        />
        <div class="actions">
          <Button>{words.send}</Button>
        </div>
      </Form>
    </Section>
  );
}
