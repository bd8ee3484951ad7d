/** The alarm that the page sounds at a stop. */
import { useEffect, useState } from 'preact/hooks';

const REPEAT_MS = 1500;
const TONES_HZ = [880, 660, 880];
const TONE_S = 0.18;

let audio: AudioContext | undefined;

function beep(): void {
  audio ??= new AudioContext();
  // A browser keeps a page silent until it has been touched.
  if (audio.state !== 'running') return void audio.resume();
  for (const [index, frequency] of TONES_HZ.entries()) {
    const tone = new OscillatorNode(audio, { type: 'square', frequency });
    tone.connect(new GainNode(audio, { gain: 0.2 })).connect(audio.destination);
    tone.start(audio.currentTime + index * TONE_S);
    tone.stop(audio.currentTime + (index + 0.9) * TONE_S);
  }
}

/** Sounds for each new `cause` until somebody touches the page, which shows that the operator has arrived. */
export function useAlarm(cause: string | null, isMuted: boolean): void {
  const [silencedCause, setSilencedCause] = useState<string | null>(null);
  useEffect(() => {
    if (cause === null) setSilencedCause(null);
    const onTouch = (): void => {
      audio ??= new AudioContext();
      void audio.resume();
      setSilencedCause(cause);
    };
    document.addEventListener('click', onTouch);
    return () => document.removeEventListener('click', onTouch);
  }, [cause]);
  const isSounding = cause !== null && cause !== silencedCause && !isMuted;
  useEffect(() => {
    if (!isSounding) return;
    // The first beep waits a moment, so that a connection that comes back at once makes no noise.
    const timers = [window.setTimeout(beep, 200), window.setInterval(beep, REPEAT_MS)];
    return () => timers.forEach(clearTimeout);
  }, [isSounding]);
}
