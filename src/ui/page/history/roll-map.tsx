/** The roll map on the page, and the lists that put its symbols into words. */
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Words } from '../../../locales/words.ts';
import type { Findings } from '../../../record/reports/findings.ts';
import {
  type MapSymbol,
  type SymbolKind,
  symbolKinds,
  symbolsOf,
} from '../../../record/reports/formats/map-symbols.ts';
import { cutOf, happened, resolutionOf, verdictOf } from '../../../record/reports/formats/phrases.ts';
import { Sheet } from '../kit/sheet.tsx';
import { useWords } from '../kit/words.tsx';
import { usePage } from '../line/context.ts';

/** Symbols that lie closer together than the width of a gloved finger share one button. */
const FINGER_PX = 52;

const kinds = Object.keys(symbolKinds) as SymbolKind[];

function Glyph({ kind }: { kind: SymbolKind }): JSX.Element {
  const { path, colour, isHollow } = symbolKinds[kind];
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

function linesOf(t: Words, { faults, cuts, blocks }: Findings, { kind, index }: MapSymbol): string[] {
  const [fault, cut, block] = [faults[index], cuts[index], blocks[index]];
  if (kind === 'splice') return cut ? [cutOf(t, cut)] : [];
  if (kind === 'block')
    return block
      ? [`${t('blockNumber', { id: block.block })} · ${t.time(block.time)}`, verdictOf(t, block)]
      : [];
  return fault ? [`${happened(t, fault)} · ${t.time(fault.time)}`, resolutionOf(t, fault)] : [];
}

export function SymbolList({ findings, symbols }: { findings: Findings; symbols: MapSymbol[] }): JSX.Element {
  const t = useWords();
  return (
    <ul class="entries">
      {symbols.map((symbol) => (
        <li key={`${symbol.kind} ${symbol.index}`}>
          <Glyph kind={symbol.kind} />
          <div>
            <b>{t('symbolAt', { what: t(`symbol.${symbol.kind}`), position: t.number(symbol.position) })}</b>
            {linesOf(t, findings, symbol).map((line) => (
              <p key={line}>{line}</p>
            ))}
          </div>
        </li>
      ))}
    </ul>
  );
}

/** Lists the stickers that were peeled off. That leaves the web whole, so the map has no symbol for them. */
export function PeeledList({ findings: { peeled } }: { findings: Findings }): JSX.Element | null {
  const t = useWords();
  if (peeled.length === 0) return null;
  return (
    <ul class="entries" aria-label={t('peeledOff')}>
      {peeled.map((removal) => (
        <li key={`${removal.defect} ${removal.time}`}>
          <div>
            <b>{t('symbolAt', { what: t('peeled'), position: t.number(removal.position) })}</b>
            <p>{cutOf(t, removal)}</p>
          </div>
        </li>
      ))}
    </ul>
  );
}

/** At most this many missing stretches are listed in words. The map draws them all. */
const MAX_NAMED = 12;

function missingOf(t: Words, { missing }: Findings): string {
  const named = missing
    .slice(0, MAX_NAMED)
    .map(([from, to]) => (from === to ? t.number(from) : `${t.number(from)}–${t.number(to)}`));
  return t('missingAt', { positions: [...named, ...(missing.length > MAX_NAMED ? ['…'] : [])].join(', ') });
}

export function MissingList({ findings }: { findings: Findings }): JSX.Element | null {
  const t = useWords();
  return findings.missing.length > 0 ? <p class="problem">{missingOf(t, findings)}</p> : null;
}

function clustersOf(symbols: MapSymbol[], reach: number): [MapSymbol, ...MapSymbol[]][] {
  const clusters: [MapSymbol, ...MapSymbol[]][] = [];
  for (const symbol of symbols) {
    const last = clusters.at(-1);
    if (last && symbol.position - last[0].position < reach) last.push(symbol);
    else clusters.push([symbol]);
  }
  return clusters;
}

interface Props {
  count: number;
  reach: number;
  findings: Findings | undefined;
  /** The sheet to return to when the details of a symbol are closed. */
  from?: JSX.Element;
}

/**
 * Draws the whole roll as a strip. Each symbol has a line at its exact position, and each cluster of symbols has a
 * button.
 */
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
  const symbols = findings ? symbolsOf(findings) : [];
  const percentOf = (position: number): string => `${(100 * position) / count}%`;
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
          <div style={{ width: percentOf(reach) }} />
        </div>
        {findings && findings.missing.length > 0 && (
          <div class="missing" role="img" aria-label={missingOf(t, findings)}>
            {findings.missing.map(([from, to]) => (
              <span key={from} style={{ left: percentOf(from - 1), width: percentOf(to - from + 1) }} />
            ))}
          </div>
        )}
        {symbols.map(({ kind, position, index }) => (
          <i
            key={`${kind} ${index}`}
            style={{ left: percentOf(position), background: symbolKinds[kind].colour }}
          />
        ))}
        {findings &&
          clustersOf(symbols, (FINGER_PX * count) / width).map((cluster) => {
            const [{ position }] = cluster;
            const present = kinds.filter((kind) => cluster.some((symbol) => symbol.kind === kind));
            const label = t('symbolAt', {
              what: present.map((kind) => t(`symbol.${kind}`)).join(', '),
              position: t.number(position),
            });
            const details = (
              <Sheet title={t('map')} onClose={() => open(from ?? null)}>
                <SymbolList findings={findings} symbols={cluster} />
              </Sheet>
            );
            return (
              <button
                key={position}
                type="button"
                class="plain"
                style={{ left: percentOf(position) }}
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
