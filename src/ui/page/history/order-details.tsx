/** The sheet for one order: the account of its codes, the rolls to check in stock, and the links to its files. */

import type { ComponentChild, JSX } from 'preact';
import { codeStates } from '../../../../machines/ledger/entry.ts';
import { printable } from '../../../base/text.ts';
import type { OrderReport } from '../../../record/reports/order.ts';
import { useAnswer } from '../kit/api.ts';
import { Sheet } from '../kit/sheet.tsx';
import { CodeStatus } from '../kit/verdict.tsx';
import { useWords, Waiting } from '../kit/words.tsx';
import { usePage } from '../line/context.ts';
import { ToCheck } from '../line/stock.tsx';
import { Downloads, FileLinks, Link } from './downloads.tsx';

/** The report is fetched this long after the latest event, so that a burst of events causes only one request. */
const SETTLE_MS = 300;

function Account({ account, total }: Pick<OrderReport, 'account' | 'total'>): JSX.Element {
  const t = useWords();
  return (
    <dl class="account">
      {codeStates.map((state) => (
        <div key={state} class={account[state] > 0 ? '' : 'quiet'}>
          <dt>{account[state] > 0 ? <CodeStatus state={state} /> : t(`codeState.${state}`)}</dt>
          <dd>{t.number(account[state])}</dd>
        </div>
      ))}
      <div class="sum">
        <dt>{t('account.total')}</dt>
        <dd>{t.number(total)}</dd>
      </div>
    </dl>
  );
}

interface Props {
  name: string;
  /** The sheet to which Back returns. */
  back?: ComponentChild;
}

export function OrderDetails({ name, back = null }: Props): JSX.Element {
  const t = useWords();
  const { view, open } = usePage();
  const path = `order/${encodeURIComponent(name)}`;
  const { answer: order, error } = useAnswer<OrderReport>(
    `/reports/${path}.json?event=${view.recorded}`,
    SETTLE_MS,
  );
  const title = [t('newOrder.progress', { name }), order?.customer].filter(Boolean).join(' · ');
  return (
    <Sheet title={printable(title)} onClose={() => open(back)}>
      {order ? <Account account={order.account} total={order.total} /> : <Waiting error={error} />}
      <ToCheck rolls={order?.toCheck ?? []} back={<OrderDetails name={name} back={back} />} />
      <FileLinks
        title={t('forCustomer')}
        path={path}
        files={{ delivery: 'deliveryFile', good: 'goodFile', label: 'rollLabels' }}
      />
      <Downloads title={t('reportOfOrder')} path={path}>
        <Link path={path} format="reprint" name={t('reprintFile')} />
      </Downloads>
    </Sheet>
  );
}

export function OrderButton({ name, back }: Props): JSX.Element {
  const t = useWords();
  const { open } = usePage();
  return (
    <button type="button" class="order" onClick={() => open(<OrderDetails name={name} back={back} />)}>
      <span>{printable(t('newOrder.progress', { name }))}</span>
    </button>
  );
}
