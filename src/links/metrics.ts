/**
 * Writes the line's health as Prometheus metrics. The page's server imports this on its own thread at the first request
 * for `/metrics`, so a line that nobody scrapes never loads the library.
 */

import { AggregatorRegistry, Counter, Gauge, type Metric, Registry } from 'prom-client';
import { defectReasons, reasonNames } from '../../machines/job/reasons.ts';
import { DECISION_BUCKETS_MS } from '../line/counters.ts';
import type { Health } from '../line/vitals.ts';

/**
 * The line has already counted its times into buckets. The library's `Histogram` takes only single observations, so the
 * buckets are passed in as if they were the metric of another process that is to be aggregated.
 */
function histogramOf({ counts, sumMs }: Health['decisions']): Metric | undefined {
  const name = 'rollcall_scan_to_pin_seconds';
  let total = 0;
  const buckets = counts.map((count, index) => {
    const end = DECISION_BUCKETS_MS[index];
    total += count;
    return {
      metricName: `${name}_bucket`,
      labels: { le: end === undefined ? '+Inf' : end / 1000 },
      value: total,
    };
  });
  const values = [
    ...buckets,
    { metricName: `${name}_sum`, labels: {}, value: sumMs / 1000 },
    { metricName: `${name}_count`, labels: {}, value: total },
  ];
  const help = 'Time from a decoded scan until the pins are set.';
  return AggregatorRegistry.aggregate([
    [{ name, help, type: 'histogram', aggregator: 'sum', values }],
  ]).getSingleMetric(name);
}

export async function metricsOf(line: string, health: Health): Promise<{ type: string; text: string }> {
  const registry = new Registry();
  registry.setDefaultLabels({ line });
  const metricOptions = (name: string, help: string, labelNames: string[] = []) => ({
    name: `rollcall_${name}`,
    help,
    labelNames,
    registers: [registry],
  });

  new Gauge(metricOptions('build_info', 'The version, as a label.', ['version'])).set(
    { version: health.version },
    1,
  );
  new Counter(metricOptions('scans_total', 'Scans on record.')).inc(health.scans);
  new Counter(metricOptions('halted_seconds_total', 'Time for which the line has been held.')).inc(
    health.haltedMs / 1000,
  );
  const faults = new Counter(metricOptions('faults_total', 'Defects found.', ['reason']));
  const stops = new Counter(metricOptions('stops_total', 'Stops, by their headline.', ['reason']));
  // Every reason is listed even at zero. Otherwise Prometheus's `rate` would miss the step from nothing to 1.
  for (const reason of reasonNames) {
    if (defectReasons.includes(reason)) faults.inc({ reason }, health.faults[reason] ?? 0);
    stops.inc({ reason }, health.stops[reason] ?? 0);
  }
  if (health.lanes) {
    const laneFaults = new Counter(
      metricOptions('lane_faults_total', 'Defects found in a lane. Only while the job has lanes.', [
        'lane',
        'reason',
      ]),
    );
    const laneStops = new Counter(
      metricOptions('lane_stops_total', 'Stops whose headline is in a lane. Only while the job has lanes.', [
        'lane',
      ]),
    );
    for (const { lane, ...counts } of health.lanes) {
      for (const reason of defectReasons) laneFaults.inc({ lane, reason }, counts.faults[reason] ?? 0);
      laneStops.inc({ lane }, counts.stops);
    }
  }
  const gauges: [name: string, help: string, value: number | boolean | null][] = [
    ['halted', 'Whether the line is held.', health.heldMs !== null],
    ['journal_lag_seconds', 'Age of the oldest row that is not yet on disk.', health.journalLagMs / 1000],
    ['journal_up', 'Whether the journal can be written.', health.isJournalUp],
    ['scanner_up', 'Whether the scanner is connected.', health.isScannerUp],
    ['broker_up', 'Whether the line is publishing to its broker.', health.isBrokerUp],
    [
      'broker_refusals',
      'How many things the broker refuses or cannot promise.',
      health.isBrokerUp === null ? null : health.refused.length,
    ],
    ['outbox_events', 'Events that the broker does not have yet.', health.outbox],
    ['name_conflict', 'Whether another controller has the same line name.', health.twin !== null],
    ['disk_free_bytes', 'Free space in the data folder.', health.freeMb && health.freeMb * 1e6],
  ];
  for (const [name, help, value] of gauges)
    if (value !== null) new Gauge(metricOptions(name, help)).set(Number(value));
  const refused = new Gauge(
    metricOptions('broker_refused', 'Is 1 for each of them, while it lasts.', ['topic', 'reason']),
  );
  for (const { topic, reason } of health.refused) refused.set({ topic, reason }, 1);
  const histogram = histogramOf(health.decisions);
  if (histogram) registry.registerMetric(histogram);
  return { type: registry.contentType, text: await registry.metrics() };
}
