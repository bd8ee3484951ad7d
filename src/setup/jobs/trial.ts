/** What a line would do with some scans, by the line's own engine. */
import type { Job } from '../../../machines/job/job.ts';
import { type Cause, isReason } from '../../../machines/job/reasons.ts';
import { fill } from '../../base/texts/language.ts';
import type { Scan } from '../../codes/scan.ts';
import { Engine, firstCheckpoint } from '../../line/engine.ts';
import { explain } from '../../line/messages.ts';
import { wordsIn } from '../../locales/languages.ts';
import type { Language } from '../../locales/words.ts';
import type { Trial } from '../../ui/setup/calls/jobs.ts';
import { texts } from './texts.ts';

/** After a stop the scans go on as they do while a machine brakes, so each further defect shows too. */
export function tryJob(job: Job, scans: Scan[], language: Language): Trial[] {
  const t = wordsIn(language);
  const engine = new Engine(firstCheckpoint(job));
  engine.send({ type: 'resume' });
  return scans.map((scan): Trial => {
    const { sticker, verdict, notices, lanes } =
      scan.text === '' && !scan.problem ? engine.unread(0) : engine.scan(scan, 0);
    const causes = notices.flatMap((notice): Cause[] =>
      'cause' in notice && notice.cause ? [notice.cause] : [],
    );
    const whys = new Set(causes.map((cause) => explain(t, cause).message));
    const isStop =
      notices.some(({ type }) => type === 'stop' || type === 'hold') ||
      causes.some(({ defect, warned }) => defect !== undefined && !warned);
    const isLeftOver = whys.size === 0 && isReason(verdict);
    if (isLeftOver) whys.add(t.reason(verdict as Cause['reason']));
    if (verdict === 'waste') whys.add(fill(texts.waste, language));
    const does =
      isStop || (isLeftOver && engine.checkpoint.halted)
        ? 'stop'
        : causes.length > 0 || isLeftOver
          ? 'warn'
          : 'run';
    const row = lanes?.map((one) => ({
      lane: one.lane,
      code: one.sticker.code,
      isGood: !isReason(one.verdict),
    }));
    return { text: scan.text, is: sticker.kind, does, why: [...whys].join(' '), ...(row && { lanes: row }) };
  });
}
