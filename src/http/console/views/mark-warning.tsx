import type { VNode } from 'preact';
import type { Application } from '../../../store/apps/applications.js';
import type { Catalogue } from '../../../text/catalogue.js';
import { useText } from '../../ui/context.js';
import { Notice } from '../../ui/forms.js';

interface Props {
  application: Application | undefined;
  change: keyof Catalogue['review']['losesMark'];
}

/** For a form that can cost an application its verified mark. */
export function MarkWarning({ application, change }: Props): VNode | null {
  const words = useText().review;
  return application?.verified ? (
    <Notice tone="warning">
      <strong>{change === 'company' ? words.hasVerified : words.isVerified}</strong> {words.losesMark[change]}
    </Notice>
  ) : null;
}
