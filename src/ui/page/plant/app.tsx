/** The plant page: a tile for every line, or the details of the line that has been opened. */
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { PlantView } from '../../plant-view.ts';
import { FullPageNotice } from '../kit/full-page-notice.tsx';
import { useLive } from '../kit/live.ts';
import { LanguageButton, useWords, Waiting } from '../kit/words.tsx';
import { Details } from './details.tsx';
import { LineTile } from './tile.tsx';

/** A tile has about the shape of a wall screen, so a grid with as many columns as rows fills the screen best. */
const columnsFor = (tiles: number): number => Math.min(10, Math.max(2, Math.ceil(Math.sqrt(tiles))));

export function App(): JSX.Element {
  const { view, isLost } = useLive<PlantView>();
  const t = useWords();
  const [opened, open] = useState<string | null>(null);
  const plant = view?.problem === null ? view : undefined;
  const chosen = plant?.tiles.find(({ line }) => line === opened);
  const unlisted = plant
    ? Object.values(plant.counts).reduce((sum, count) => sum + count) - plant.tiles.length
    : 0;
  useEffect(() => {
    document.title = `${t('plant.title')} · Rollcall`;
  }, [t]);
  return (
    <div class="screen">
      <header class="bar">
        <h1>{t('plant.title')}</h1>
        <p class="counts">
          {plant &&
            (['stopped', 'offline', 'running'] as const).map((group) => (
              <span key={group} class={`status ${plant.counts[group] > 0 ? group : ''}`}>
                {t(`plant.${group}`, { count: t.number(plant.counts[group]) })}
              </span>
            ))}
        </p>
        <LanguageButton />
      </header>
      <main>
        {isLost && <FullPageNotice text={t('plant.lost')} />}
        {view?.problem && <FullPageNotice text={`${t('plant.noBroker')} ${t.say(view.problem)}`} />}
        {!view && !isLost && <Waiting />}
        {plant?.tiles.length === 0 && <p class="question">{t('plant.empty')}</p>}
        {chosen && <Details key={chosen.line} tile={chosen} onClose={() => open(null)} />}
        {plant && !chosen && (
          <div class="tiles" style={{ '--columns': columnsFor(plant.tiles.length) }}>
            {plant.tiles.map((tile) => (
              <LineTile key={tile.line} tile={tile} t={t} open={open} />
            ))}
            {unlisted > 0 && <p class="question">+ {t.number(unlisted)}</p>}
          </div>
        )}
      </main>
    </div>
  );
}
