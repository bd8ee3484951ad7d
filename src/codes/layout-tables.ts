/**
 * What each key types in each country. Where operating systems differ, this follows Windows, because scanners are made
 * for it.
 */

export interface LayoutTable {
  /** The keys in the order of their USB usage ids: A to Z, 1 to 0, the punctuation, and the key beside left Shift. */
  plain: string;
  shift: string;
  /**
   * Pairs of characters. "q@" means that the US keyboard's Q key types "@" with AltGr. "<" names the key beside left
   * Shift.
   */
  altGr?: string;
  shiftAltGr?: string;
  /** Accents, which a scanner types as the key and then a space. */
  dead?: string;
}

const QWERTY = 'abcdefghijklmnopqrstuvwxyz';
const QWERTZ = 'abcdefghijklmnopqrstuvwxzy';
const AZERTY = 'qbcdefghijkl,noparstuvzxyw';

/** `plain` and `shift` list the keys that follow the letters. "\0" is a key that types nothing. */
function keys(letters: string, plain: string, shift: string): LayoutTable {
  return { plain: letters + plain, shift: letters.toUpperCase().replace(',', '?') + shift };
}

const us = keys(QWERTY, "1234567890-=[]\\\\;'`,./\\", '!@#$%^&*()_+{}||:"~<>?|');
const czech = ['+ěščřžýáíé=´ú)¨¨ů§;,.-\\', "1234567890%ˇ/(''\"!°?:_|"] as const;
const CENTRAL = 'q\\ w| e€ f[ g] x# c& v@ b{ n} 1~ 3^ 7` ;$ /*';
const NORDIC = 'e€ 2@ 3£ 4$ 7{ 8[ 9] 0} ]~';
const swedish = {
  ...keys(QWERTY, "1234567890+´å¨''öä§,.-<", '!"#¤%&/()=?`Å^**ÖÄ½;:_>'),
  altGr: `${NORDIC} -\\ <|`,
  dead: '´`¨^~',
};

/** The layouts have the names that Linux (XKB) gives them. */
export const layoutTables = {
  us,
  gb: { ...keys(QWERTY, "1234567890-=[]##;'`,./\\", '!"£$%^&*()_+{}~~:@¬<>?|'), altGr: '4€ `¦' },
  de: {
    ...keys(QWERTZ, '1234567890ß´ü+##öä^,.-<', "!\"§$%&/()=?`Ü*''ÖÄ°;:_>"),
    altGr: 'e€ mµ q@ 2² 3³ 7{ 8[ 9] 0} -\\ ]~ <|',
    dead: '´`^',
  },
  fr: {
    ...keys(AZERTY, '&é"\'(-è_çà)=^$**mù²;:!<', '1234567890°+¨£µµM%\0./§>'),
    altGr: 'e€ 2~ 3# 4{ 5[ 6| 7` 8\\ 9^ 0@ -] =}',
    dead: '^¨~`',
  },
  be: {
    ...keys(AZERTY, '&é"\'(§è!çà)-^$µµmù²;:=<', '1234567890°_¨*££M%³./+>'),
    altGr: 'e€ 1| 2@ 3# 4{ 5[ 6^ 9{ 0} [[ ]] \\` /~ <\\',
    dead: '^¨~`',
  },
  ch: {
    ...keys(QWERTZ, "1234567890'^ü¨$$öä§,.-<", '+"*ç%&/()=?`è!££éà°;:_>'),
    altGr: "e€ 2@ 3# 7| =~ [[ ]] '{ \\} <\\",
    dead: '^`~¨',
  },
  cz: { ...keys(QWERTZ, ...czech), altGr: `${CENTRAL} ,< .>`, dead: '´ˇ¨°^`' },
  'cz-qwerty': {
    ...keys(QWERTY, ...czech),
    altGr: 'e€ 1! 2@ 3# 4$ 5% 6^ 7& 8* 9( 0) -- == [[ ]] \\\\ ;; `` ,< .> //',
    shiftAltGr: '-_ =+ [{ ]} \\| ;: `~',
    dead: '´ˇ¨°',
  },
  dk: {
    ...keys(QWERTY, "1234567890+´å¨''æø½,.-<", '!"#¤%&/()=?`Å^**ÆØ§;:_>'),
    altGr: `${NORDIC} =| <\\`,
    dead: '´`¨^~',
  },
  es: {
    ...keys(QWERTY, "1234567890'¡`+ççñ´º,.-<", '!"·$%&/()=?¿^*ÇÇÑ¨ª;:_>'),
    altGr: "e€ 1| 2@ 3# 4~ [[ ]] '{ \\} `\\",
    dead: '`´^¨~',
  },
  fi: swedish,
  hr: {
    ...keys(QWERTZ, "1234567890'+šđžžčć¸,.-<", '!"#$%&/()=?*ŠĐŽŽČĆ¨;:_>'),
    altGr: 'q\\ w| e€ f[ g] v@ b{ n} 1~ 3^ 7` ,< .>',
    dead: '¸¨^`',
  },
  hu: {
    ...keys(QWERTZ, '123456789öüóőúűűéá0,.-í', '\'"+!%/=()ÖÜÓŐÚŰŰÉÁ§?:_Í'),
    altGr: `${CENTRAL} m< z> ,; .> <<`,
    dead: '^',
  },
  it: {
    ...keys(QWERTY, "1234567890'ìè+ùùòà\\,.-<", '!"£$%&/()=?^é*§§ç°|;:_>'),
    altGr: "e€ [[ ]] ;@ '# -` =~",
    shiftAltGr: '[{ ]}',
  },
  no: {
    ...keys(QWERTY, "1234567890+\\å¨''øæ|,.-<", '!"#¤%&/()=?`Å^**ØÆ§;:_>'),
    altGr: NORDIC,
    dead: '`¨^~',
  },
  pl: { ...us, altGr: 'aą cć eę lł nń oó sś xź zż', shiftAltGr: 'aĄ cĆ eĘ lŁ nŃ oÓ sŚ xŹ zŻ', dead: '~' },
  pt: {
    ...keys(QWERTY, "1234567890'«+´~~çº\\,.-<", '!"#$%&/()=?»*`^^Çª|;:_>'),
    altGr: 'e€ 2@ 7{ 8[ 9] 0}',
    dead: '´`~^',
  },
  se: swedish,
  sk: {
    ...keys(QWERTZ, '+ľščťžýáíé=´úäňňô§;,.-&', '1234567890%ˇ/())"!°?:_*'),
    altGr: `${CENTRAL} p' z> ,< .> <<`,
    dead: '´ˇ°^`',
  },
} satisfies Record<string, LayoutTable>;
