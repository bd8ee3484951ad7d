import type { Row } from '../../../base/texts/language.ts';

/** TRANSITIONAL: only `line/not-started.tsx` still reads these. Their ids are `setup.menu.beingSetUp` and `setup.menu.signIn`. */
export const texts = {
  held: ['The line is being set up.', 'Die Linie wird eingerichtet.', 'Se está configurando la línea.'],
  signIn: [
    'A supervisor can sign in and change the set-up.',
    'Die Schichtleitung kann sich anmelden und die Einrichtung ändern.',
    'Un supervisor puede iniciar sesión y cambiar los ajustes.',
  ],
} satisfies Record<string, Row>;
