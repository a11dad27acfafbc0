import type { VNode } from 'preact';
import { outcomeOf } from '../../../../apps/review/requests.js';
import type { Page } from '../../../../operator/review/paging.js';
import type { ListedReview } from '../../../../store/apps/reviews.js';
import { useText } from '../../../ui/context.js';
import { AppMark } from '../../../ui/marks.js';
import { namesOf } from '../../../ui/review.js';
import { LinkRow, Places, Rows, Section, type Shell } from '../../../ui/shell.js';
import { NextPage, OperatorTab } from '../../views/frame.js';
import { listPath, REVIEWS, reviewPath } from '../paths.js';

interface Props {
  shell: Shell;
  status: 'waiting' | 'decided';
  page: Page<ListedReview>;
  waiting: number;
}

const lists = {
  waiting: {
    title: 'Requests that wait',
    lead: 'The oldest come first.',
    empty: 'Nothing waits. Developers ask on the Review tab of the App Console, and admins then get a mail.',
  },
  decided: {
    title: 'Decided requests',
    lead: 'The latest one of each application.',
    empty: 'Nothing has been decided.',
  },
} as const;

export function ReviewsPage({ shell, status, page, waiting }: Props): VNode {
  const text = useText();
  const { title, lead, empty } = lists[status];
  const places = [
    { to: REVIEWS, label: `Waiting (${text.format.number(waiting)})`, isCurrent: status === 'waiting' },
    { to: listPath(REVIEWS, { show: 'decided' }), label: 'Decided', isCurrent: status === 'decided' },
  ];
  return (
    <OperatorTab shell={shell} tab="reviews">
      <Section title={title} lead={lead} action={<Places label="Requests" look="sections" places={places} />}>
        {page.items.length === 0 ? (
          <p class="empty">{empty}</p>
        ) : (
          <Rows>
            {page.items.map(({ application, review }) => (
              <LinkRow
                key={application.id}
                to={reviewPath(application)}
                mark={<AppMark application={application} />}
                title={application.name}
                badge={status === 'decided' && text.review.outcomes[outcomeOf(review)]}
                detail={
                  <>
                    <bdi>{application.companyName}</bdi> · {namesOf(text, review.asked).join(', ')} ·{' '}
                    {text.format.date(review.askedAt)}
                  </>
                }
              />
            ))}
          </Rows>
        )}
        <NextPage to={page.next && listPath(REVIEWS, { show: status, cursor: page.next })} />
      </Section>
    </OperatorTab>
  );
}
