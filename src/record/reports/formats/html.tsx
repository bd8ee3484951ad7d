/** Draws a report's layout as one HTML file, which loads nothing else and runs no script. */
import type { JSX } from 'preact';
import { render } from 'preact-render-to-string';
import type { Words } from '../../../locales/words.ts';
import { type Part, type ReportLayout, WARNING } from './layout.ts';
import { ROLL_MAP, rollMapShapes } from './roll-map.ts';

const STYLE = `
body { font: 14px/1.45 system-ui, sans-serif; color: #101828; background: #fff; max-width: 860px; margin: 0 auto; padding: 32px 20px }
header { display: flex; flex-wrap: wrap; gap: 12px; justify-content: space-between; align-items: center; border-bottom: 2px solid; padding-bottom: 14px }
h1 { font-size: 28px; margin: 0 } header p { margin: 0; font-size: 16px }
header strong { color: #fff; font-size: 20px; padding: 8px 20px; border-radius: 6px; text-transform: uppercase; print-color-adjust: exact }
h2 { font-size: 17px; margin: 28px 0 8px; break-after: avoid }
p, dt, th, footer { color: #475467 } p, dd, td, footer { overflow-wrap: anywhere }
.warning { color: ${WARNING.colour}; background: ${WARNING.tint}; font-weight: 600; border-radius: 6px; padding: 10px 14px; print-color-adjust: exact }
dl { display: grid; gap: 12px; margin: 16px 0; grid-template-columns: repeat(auto-fit, minmax(180px, 1fr)) }
dt, th, footer { font-size: 12px } dd { margin: 0; font-weight: 600 }
.figures { grid-template-columns: repeat(auto-fit, minmax(120px, 1fr)) }
.figures div { background: #f2f4f7; border-radius: 6px; padding: 10px 14px } .figures dd { font-size: 24px }
table { width: 100%; border-collapse: collapse } tr { break-inside: avoid }
th, td { text-align: left; vertical-align: top; padding: 6px 8px; border-bottom: 1px solid #e4e7ec } th { background: #f2f4f7 }
tfoot { display: table-row-group } tfoot td { background: #f2f4f7 } tfoot th { font: inherit; color: inherit } tfoot tr:last-child { font-weight: 600 }
.number { text-align: right; overflow-wrap: normal; font-variant-numeric: tabular-nums }
svg { width: 100%; font-size: 11px; fill: #475467 }
footer { margin-top: 32px; border-top: 1px solid #e4e7ec } footer p { margin: 6px 0 }`;

function draw(t: Words, part: Part): JSX.Element {
  switch (part.type) {
    case 'heading':
      return <h2>{part.text}</h2>;
    case 'note':
      return <p>{part.text}</p>;
    case 'warning':
      return <p class="warning">{part.text}</p>;
    case 'facts':
    case 'figures':
      return (
        <dl class={part.type}>
          {part.pairs.map(([label, value]) => (
            <div>
              <dt>{label}</dt>
              <dd>{value}</dd>
            </div>
          ))}
        </dl>
      );
    case 'table': {
      const classes = part.columns.map(({ isNumber }) => (isNumber ? 'number' : undefined));
      return (
        <table>
          <thead>
            <tr>
              {part.columns.map(({ title, width }, index) => (
                <th scope="col" class={classes[index]} style={{ width: `${Math.round(width * 100)}%` }}>
                  {title}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {part.rows.map((row) => (
              <tr>
                {row.map((cell, index) => (
                  <td class={classes[index]}>{cell}</td>
                ))}
              </tr>
            ))}
          </tbody>
          {part.sums.length > 0 && (
            <tfoot>
              {part.sums.map(([label, ...cells]) => (
                <tr>
                  <th scope="row" colSpan={part.columns.length - cells.length}>
                    {label}
                  </th>
                  {cells.map((cell) => (
                    <td class="number">{cell}</td>
                  ))}
                </tr>
              ))}
            </tfoot>
          )}
        </table>
      );
    }
    case 'map':
      return (
        <svg viewBox={`0 0 ${ROLL_MAP.width} ${ROLL_MAP.height}`} role="img" aria-label={t('map')}>
          {rollMapShapes(t, part).map((shape) =>
            'text' in shape ? (
              <text x={shape.x} y={shape.y} text-anchor={shape.textAnchor}>
                {shape.text}
              </text>
            ) : (
              <path
                d={shape.path}
                transform={`translate(${shape.x} ${shape.y})`}
                fill={shape.fill}
                stroke={shape.stroke}
                stroke-width="1.5"
              />
            ),
          )}
        </svg>
      );
  }
}

export function htmlOf(t: Words, { title, subtitle, verdict, parts, footer }: ReportLayout): string {
  return `<!doctype html>\n${render(
    <html lang={t.language}>
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'" />
        <title>{`${title}: ${subtitle}`}</title>
        <style>{STYLE}</style>
      </head>
      <body>
        <header>
          <div>
            <h1>{title}</h1>
            <p>{subtitle}</p>
          </div>
          {verdict && <strong style={{ background: verdict.colour }}>{verdict.text}</strong>}
        </header>
        <main>{parts.map((part) => draw(t, part))}</main>
        <footer>
          {footer.map((line) => (
            <p>{line}</p>
          ))}
        </footer>
      </body>
    </html>,
  )}\n`;
}
