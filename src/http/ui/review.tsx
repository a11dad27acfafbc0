// What the developer's and the operator's pages both show of a review.
import type { VNode } from 'preact';
import { outcomeOf } from '../../apps/review/requests.js';
import type { Params } from '../../oauth/params.js';
import type { Review, Wishes } from '../../store/apps/reviews.js';
import type { OperatorScope } from '../../store/oauth/scopes.js';
import type { Catalogue } from '../../text/catalogue.js';
import { useText } from './context.js';
import { Checkbox, FieldProblem } from './forms.js';
import { Fact } from './shell.js';

export function Status({ tone, children }: { tone?: 'success' | 'warning' | 'danger'; children: string }): VNode {
  return <span class={tone ? `badge ${tone}` : 'badge'}>{children}</span>;
}

const tones = { waiting: 'warning', approved: 'success', partlyApproved: 'success', declined: 'danger' } as const;

export function Chips({ items }: { items: string[] }): VNode {
  const text = useText();
  if (items.length === 0) return <span class="quiet">{text.common.none}</span>;
  return (
    <ul class="chips">
      {items.map((item) => (
        <li key={item}>{item}</li>
      ))}
    </ul>
  );
}

export function namesOf({ review }: Catalogue, { verification, scopes }: Wishes): string[] {
  return verification ? [review.verification, ...scopes] : scopes;
}

export function aboutScope({ review }: Catalogue, { description, subject }: OperatorScope): string {
  return `${description} · ${review.subjects[subject]}`;
}

export function ReviewFacts({ review }: { review: Review }): VNode {
  const text = useText();
  const words = text.review;
  const { asked, decision } = review;
  const outcome = outcomeOf(review);
  const granted = decision ? namesOf(text, decision.granted) : [];
  const others = namesOf(text, asked).filter((name) => !granted.includes(name));
  const written = (label: string, value: string | undefined): VNode | null =>
    value ? (
      <Fact label={label}>
        <p class="written" dir="auto">
          {value}
        </p>
      </Fact>
    ) : null;
  return (
    <>
      <Fact label={words.status}>
        <Status tone={tones[outcome]}>{words.outcomes[outcome]}</Status>
      </Fact>
      {granted.length > 0 && (
        <Fact label={words.granted}>
          <Chips items={granted} />
        </Fact>
      )}
      {others.length > 0 && (
        <Fact label={decision ? words.notGranted : words.askedFor}>
          <Chips items={others} />
        </Fact>
      )}
      {written(words.reason, review.reason)}
      {decision ? written(words.message, decision.message) : written(words.earlierMessage, review.earlierMessage)}
      <Fact label={words.askedAt}>{text.format.time(review.askedAt)}</Fact>
      {decision && <Fact label={words.decidedAt}>{text.format.time(decision.at)}</Fact>}
    </>
  );
}

interface WishProps {
  legend: string;
  offered: Wishes;
  ticked: Wishes;
  scopes: OperatorScope[];
  problem?: string;
}

export function WishBoxes({ legend, offered, ticked, scopes, problem }: WishProps): VNode {
  const text = useText();
  const words = text.review;
  return (
    <fieldset class="wishes" aria-describedby={problem && 'wishes-problem'}>
      <legend>{legend}</legend>
      {offered.verification && (
        <Checkbox
          name="verification"
          label={words.verification}
          hint={words.verificationHint}
          checked={ticked.verification}
        />
      )}
      {scopes
        .filter(({ name }) => offered.scopes.includes(name))
        .map((scope) => (
          <Checkbox
            key={scope.name}
            name="scope"
            value={scope.name}
            label={scope.name}
            hint={aboutScope(text, scope)}
            checked={ticked.scopes.includes(scope.name)}
          />
        ))}
      {problem && <FieldProblem id="wishes-problem">{problem}</FieldProblem>}
    </fieldset>
  );
}

/** What was ticked in `WishBoxes`. */
export function wishesIn(form: Params): Wishes {
  return { verification: form.text('verification') !== '', scopes: form.all('scope') };
}
