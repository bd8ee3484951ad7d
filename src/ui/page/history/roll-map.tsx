import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Words } from '../../../locales/words.ts';
import type { Findings } from '../../../record/reports/findings.ts';
import { type Mark, type MarkKind, markKinds, marksOf } from '../../../record/reports/formats/marks.ts';
import { cutOf, happened, resolutionOf, verdictOf } from '../../../record/reports/formats/phrases.ts';
import { Sheet } from '../kit/sheet.tsx';
import { useWords } from '../kit/words.tsx';
import { usePage } from '../line/context.ts';

/** Marks that lie closer than a gloved finger share one button. */
const FINGER_PX = 52;

const kinds = Object.keys(markKinds) as MarkKind[];

function Glyph({ kind }: { kind: MarkKind }): JSX.Element {
  const { path, colour, isHollow } = markKinds[kind];
  return (
    <svg class="glyph" viewBox="-10 -10 20 20" aria-hidden="true">
      <path
        d={path}
        fill={isHollow ? '#fff' : colour}
        stroke={isHollow ? colour : '#fff'}
        stroke-width={isHollow ? 3 : 1.5}
        stroke-linejoin="round"
      />
    </svg>
  );
}

function linesOf(t: Words, { faults, cuts, blocks }: Findings, { kind, index }: Mark): string[] {
  const [fault, cut, block] = [faults[index], cuts[index], blocks[index]];
  if (kind === 'splice') return cut ? [cutOf(t, cut)] : [];
  if (kind === 'block')
    return block
      ? [`${t('blockNumber', { id: block.block })} · ${t.time(block.time)}`, verdictOf(t, block)]
      : [];
  return fault ? [`${happened(t, fault)} · ${t.time(fault.time)}`, resolutionOf(t, fault)] : [];
}

export function MarkList({ findings, marks }: { findings: Findings; marks: Mark[] }): JSX.Element {
  const t = useWords();
  return (
    <ul class="marks">
      {marks.map((mark) => (
        <li key={`${mark.kind} ${mark.index}`}>
          <Glyph kind={mark.kind} />
          <div>
            <b>{t('marksAt', { what: t(`mark.${mark.kind}`), position: t.number(mark.position) })}</b>
            {linesOf(t, findings, mark).map((line) => (
              <p key={line}>{line}</p>
            ))}
          </div>
        </li>
      ))}
    </ul>
  );
}

/** They leave the web whole, so the map has no mark for them. */
export function PeeledList({ findings: { peeled } }: { findings: Findings }): JSX.Element | null {
  const t = useWords();
  if (peeled.length === 0) return null;
  return (
    <ul class="marks" aria-label={t('peeledOff')}>
      {peeled.map((one) => (
        <li key={`${one.defect} ${one.time}`}>
          <div>
            <b>{t('marksAt', { what: t('peeled'), position: t.number(one.position) })}</b>
            <p>{cutOf(t, one)}</p>
          </div>
        </li>
      ))}
    </ul>
  );
}

/** So many stretches are named in words. The map draws them all. */
const MAX_NAMED = 12;

function missingOf(t: Words, { missing }: Findings): string {
  const named = missing
    .slice(0, MAX_NAMED)
    .map(([from, to]) => (from === to ? t.number(from) : `${t.number(from)}–${t.number(to)}`));
  return t('missingPlaces', { places: [...named, ...(missing.length > MAX_NAMED ? ['…'] : [])].join(', ') });
}

export function MissingList({ findings }: { findings: Findings }): JSX.Element | null {
  const t = useWords();
  return findings.missing.length > 0 ? <p class="problem">{missingOf(t, findings)}</p> : null;
}

function clustersOf(marks: Mark[], reach: number): [Mark, ...Mark[]][] {
  const clusters: [Mark, ...Mark[]][] = [];
  for (const mark of marks) {
    const last = clusters.at(-1);
    if (last && mark.position - last[0].position < reach) last.push(mark);
    else clusters.push([mark]);
  }
  return clusters;
}

interface Props {
  count: number;
  reach: number;
  findings: Findings | undefined;
  /** Where "back" leads from a mark's details. */
  from?: JSX.Element;
}

/** The whole roll as a strip. Each mark has a line in its exact place, and each cluster a button. */
export function RollMap({ count, reach, findings, from }: Props): JSX.Element {
  const t = useWords();
  const { open } = usePage();
  const strip = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(700);
  useEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWidth(entry?.contentRect.width || 700));
    if (strip.current) observer.observe(strip.current);
    return () => observer.disconnect();
  }, []);
  const marks = findings ? marksOf(findings) : [];
  const at = (position: number): string => `${(100 * position) / count}%`;
  return (
    <div class="map">
      <div class="strip" ref={strip}>
        <div
          class="track"
          role="progressbar"
          aria-label={t('map')}
          aria-valuemin={0}
          aria-valuemax={count}
          aria-valuenow={reach}
        >
          <div style={{ width: at(reach) }} />
        </div>
        {findings && findings.missing.length > 0 && (
          <div class="missing" role="img" aria-label={missingOf(t, findings)}>
            {findings.missing.map(([from, to]) => (
              <span key={from} style={{ left: at(from - 1), width: at(to - from + 1) }} />
            ))}
          </div>
        )}
        {marks.map(({ kind, position, index }) => (
          <i key={`${kind} ${index}`} style={{ left: at(position), background: markKinds[kind].colour }} />
        ))}
        {findings &&
          clustersOf(marks, (FINGER_PX * count) / width).map((cluster) => {
            const [{ position }] = cluster;
            const present = kinds.filter((kind) => cluster.some((mark) => mark.kind === kind));
            const label = t('marksAt', {
              what: present.map((kind) => t(`mark.${kind}`)).join(', '),
              position: t.number(position),
            });
            const details = (
              <Sheet title={t('map')} onClose={() => open(from ?? null)}>
                <MarkList findings={findings} marks={cluster} />
              </Sheet>
            );
            return (
              <button
                key={position}
                type="button"
                class="plain"
                style={{ left: at(position) }}
                aria-label={label}
                onClick={() => open(details)}
              >
                {present.map((kind) => (
                  <Glyph key={kind} kind={kind} />
                ))}
              </button>
            );
          })}
      </div>
    </div>
  );
}
