import type { VNode } from 'preact';
import { handleOf } from '../../../../accounts/own-login.js';
import { within } from '../../../../apps/review/requests.js';
import { type Answer, type AnswerProblems, grantableIn } from '../../../../operator/review/decisions.js';
import type { Dossier } from '../../../../operator/review/dossier.js';
import type { Review } from '../../../../store/apps/reviews.js';
import { useText } from '../../../ui/context.js';
import { Button, Form, Notice, TextArea } from '../../../ui/forms.js';
import { Link } from '../../../ui/layout.js';
import { AppMark } from '../../../ui/marks.js';
import { Chips, ReviewFacts, WishBoxes } from '../../../ui/review.js';
import { Fact, Facts, Section, type Shell } from '../../../ui/shell.js';
import { OperatorDetail } from '../../views/frame.js';
import { appPath, reviewPath } from '../paths.js';
import { DetailFacts } from './details.js';

export interface RefusedAnswer {
  answer: Answer;
  problems: AnswerProblems;
}

interface Props {
  shell: Shell;
  dossier: Dossier;
  refused?: RefusedAnswer;
}

export function ReviewPage({ shell, dossier, refused }: Props): VNode {
  const text = useText();
  const { application, review, members } = dossier;
  const asker = members.find(({ id }) => id === review?.askedBy);
  const changed =
    review && !review.decision
      ? 'The application or its request changed while you were reading. Look at it again.'
      : 'This request was withdrawn or decided while you were reading.';
  const problemOf = (problems: AnswerProblems): string => {
    if (problems.changed) return `Nothing was saved. ${changed}`;
    return problems.undecided ? 'Nothing was saved yet. Press Approve or Decline.' : text.common.checkFields;
  };
  return (
    <OperatorDetail
      shell={shell}
      tab="reviews"
      title={application.name}
      lead={application.companyName}
      mark={<AppMark application={application} />}
      problem={refused && problemOf(refused.problems)}
    >
      {application.suspended && <Notice tone="warning">This application is suspended.</Notice>}
      <Section title="Request">
        {review ? (
          <Facts>
            <ReviewFacts review={review} />
            <Fact label="Asked by">{asker ? handleOf(asker) : 'Someone who is no longer a member'}</Fact>
          </Facts>
        ) : (
          <p class="empty">This application has no request.</p>
        )}
      </Section>
      <Section
        title="Application"
        lead="A verified mark stands for this name, this logo and these return hosts."
        action={
          <Link to={appPath(application)} look="button secondary">
            Clients and figures
          </Link>
        }
      >
        <Facts>
          <DetailFacts dossier={dossier} />
          <Fact label="Scopes that it has">
            <Chips items={application.allowedScopes} />
          </Fact>
        </Facts>
      </Section>
      {review && !review.decision && <DecisionForm dossier={dossier} review={review} refused={refused} />}
    </OperatorDetail>
  );
}

function DecisionForm({ dossier, review, refused }: Omit<Props, 'shell'> & { review: Review }): VNode {
  const words = useText().review;
  const offered = grantableIn(review, dossier);
  const { wishes, message } = refused?.problems ?? {};
  return (
    <Section title="Decision" lead="Untick what you do not approve.">
      <Form action={reviewPath(dossier.application)}>
        <input type="hidden" name="shown" value={dossier.fingerprint} />
        {/* Enter on a box presses a form's first button, and must not decide. */}
        <button type="submit" hidden />
        <WishBoxes
          legend="Approve"
          offered={offered}
          ticked={refused ? within(offered, refused.answer.ticked) : offered}
          scopes={dossier.scopes}
          problem={wishes && 'Tick at least one, or decline.'}
        />
        <TextArea
          name="message"
          label="Message to the developers"
          hint="They see it in the App Console, and get it by mail. It is needed to decline."
          dir="auto"
          value={refused?.answer.message}
          problem={message === 'missing' ? 'Say why, so that they can mend it.' : message && words.problems[message]}
        />
        <div class="actions">
          <Button name="decision" value="approve">
            Approve
          </Button>
          <Button name="decision" value="decline" look="danger">
            Decline
          </Button>
        </div>
      </Form>
    </Section>
  );
}
