/** What a line would do with some scans, by the line's own engine. */
import type { Job } from '../../../machines/job/job.ts';
import type { Cause } from '../../../machines/job/reasons.ts';
import { fill, type Language } from '../../base/texts/language.ts';
import { stops } from '../../base/texts/stops.ts';
import type { Scan } from '../../codes/scan.ts';
import { Engine, startPosition } from '../../line/engine.ts';
import { explain } from '../../line/messages.ts';
import type { Trial } from '../../ui/setup/calls/jobs.ts';
import { texts } from './texts.ts';

/** After a stop the scans go on as they do while a machine brakes, so each further defect shows too. */
export function tryJob(job: Job, scans: Scan[], language: Language): Trial[] {
  const engine = new Engine(startPosition(job));
  engine.send({ type: 'resume' });
  return scans.map((scan): Trial => {
    const { sticker, verdict, notices, lanes } =
      scan.text === '' && !scan.problem ? engine.unread(0) : engine.scan(scan, 0);
    const causes = notices.flatMap((notice): Cause[] =>
      'cause' in notice && notice.cause ? [notice.cause] : [],
    );
    const whys = new Set(causes.map((cause) => explain(cause, language).message));
    const isStop =
      notices.some(({ type }) => type === 'stop' || type === 'hold') ||
      causes.some(({ defect, warned }) => defect !== undefined && !warned);
    const isLeftOver = whys.size === 0 && verdict in stops;
    if (isLeftOver) whys.add(fill(stops[verdict as Cause['reason']].name, language));
    if (verdict === 'waste') whys.add(fill(texts.waste, language));
    const does =
      isStop || (isLeftOver && engine.position.halted)
        ? 'stop'
        : causes.length > 0 || isLeftOver
          ? 'warn'
          : 'run';
    const row = lanes?.map((one) => ({
      lane: one.lane,
      code: one.sticker.code,
      isGood: !(one.verdict in stops),
    }));
    return { text: scan.text, is: sticker.kind, does, why: [...whys].join(' '), ...(row && { lanes: row }) };
  });
}
