import { render } from 'preact';
import { WithLanguage } from '../kit/words.tsx';
import { App } from './app.tsx';
import '../styles/base.css';
import '../styles/signal.css';
import '../styles/sheets.css';
import '../styles/plant.css';

render(
  <WithLanguage>
    <App />
  </WithLanguage>,
  document.body,
);
