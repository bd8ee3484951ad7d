/** Rows of links to reports and files. `path` is what follows `/reports/`, without the format. */

import type { ComponentChildren, JSX } from 'preact';
import type { LabelId } from '../../../../machines/message.ts';
import type { Format } from '../../../record/reports/request.ts';
import { useWords } from '../kit/words.tsx';
import { usePage } from '../line/context.ts';

interface Props {
  title: string;
  path: string;
}

export function Link({ path, format, name }: { path: string; format: string; name: string }): JSX.Element {
  const [{ language }, { about, session }] = [useWords(), usePage()];
  const key = about.needsSignInToRead && session ? `&key=${session.linkKey}` : '';
  return (
    <a
      class="button"
      href={`/reports/${path}.${format}?language=${language}${key}`}
      target="_blank"
      rel="noreferrer"
    >
      {name}
    </a>
  );
}

/** A report in each of its formats. */
export function Downloads({
  title,
  path,
  formats = ['pdf', 'html', 'csv', 'json'],
  children,
}: Props & { formats?: Format[] | undefined; children?: ComponentChildren }): JSX.Element {
  return (
    <nav class="downloads" aria-label={title}>
      <b>{title}</b>
      {formats.map((format) => (
        <Link key={format} path={path} format={format} name={format.toUpperCase()} />
      ))}
      {children}
    </nav>
  );
}

/** Files that each have a name of their own, such as a roll's label. */
export function FileLinks({
  title,
  path,
  files,
}: Props & { files: { [Key in Format]?: LabelId } }): JSX.Element {
  const t = useWords();
  return (
    <nav class="downloads" aria-label={title}>
      <b>{title}</b>
      {Object.entries(files).map(([format, name]) => (
        <Link key={format} path={path} format={format} name={t(name)} />
      ))}
    </nav>
  );
}
