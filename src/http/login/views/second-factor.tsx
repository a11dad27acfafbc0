import type { VNode } from 'preact';
import { useText } from '../../ui/context.js';
import { Button, CodeField, Form } from '../../ui/forms.js';
import { CardPage, Heading, Link } from '../../ui/layout.js';
import { IconMark } from '../../ui/marks.js';

export function SecondFactorPage({
  action,
  back,
  problem,
}: {
  action: string;
  back: string;
  problem: string | undefined;
}): VNode {
  const text = useText();
  const { codeTitle, codeLead } = text.factors;
  return (
    <CardPage title={codeTitle} hasError={Boolean(problem)} footer={<Link to={back}>{text.links.backToSignIn}</Link>}>
      <Heading mark={<IconMark name="key" />} title={codeTitle}>
        {codeLead}
      </Heading>
      <Form action={action}>
        <CodeField problem={problem} autofocus />
        <Button>{text.consent.continue}</Button>
      </Form>
    </CardPage>
  );
}
