const reels = { markers: 'none', count: 100, recheck: 'required' };
const small = { ...reels, count: 20 };
const marked = { count: 20, continues: true, recheck: 'required' };
const twice = { ...reels, copies: 2 };
const down = { ...small, first: 60, step: -1, total: 60 };

const order = (name, first, total, more = '') =>
  `start-order(order=${name},first=${first},total=${total}${more})`;
const A = (total) => order('A', 1, total);
const accept = (more = '') => `accept(reason=ok${more})`;
const pairs = (from, to) =>
  Array.from({ length: to - from + 1 }, (_, index) => `${from + index} ${from + index}`).join(' ');
const foreign = (count) => Array.from({ length: count }, (_, index) => `TAG${index}`).join(' ');
const badCodes = (count) => foreign(count).replaceAll('TAG', 'bad-code@TAG');

/** Reel 1-100 lacks 50, and is run to its end without a repair. */
const failed = `${A(300)} 1-49 51 | > 52-100 ! |`;

/**
 * Changes of reel and of order. Each row has a name, the job, the script (see `Player.play`), every cause that the line
 * reports, and each roll's status with its holds. It may also have the account of the running order, without its zeros.
 */
// biome-ignore format: a table
export const reelCases = [
  // A finished roll changes only on evidence.
  ['the reprint of a failed roll stops the line, and that roll stays failed', reels, `${failed} > 1-8`, 'gap@51 duplicate@1', 'fail+duplicate fail+duplicate'],
  ['the reprint passes once the failed roll is scrapped', reels, `${failed} > 1-8 | scrap-roll(roll=1) > 9-100`, 'gap@51 duplicate@1', 'scrapped pass', { shippable: 100, due: 200 }],
  ['the reprint may be threaded again after the scrap', reels, `${failed} > 1-8 | scrap-roll(roll=1) > 1-100`, 'gap@51 duplicate@1', 'scrapped pass'],
  ['the reprint may be threaded again after a stop at its first sticker', reels, `${failed} > 1 | scrap-roll(roll=1) > 1-100`, 'gap@51 duplicate@1', 'scrapped pass'],
  ['the reprint of a scrapped roll runs without a stop', reels, `${failed} scrap-roll(roll=1) > 1-200`, 'gap@51', 'scrapped pass pass', { shippable: 200, due: 100 }],
  ['the reprint of a scrapped roll may come after later rolls', reels, `${failed} scrap-roll(roll=1) > 101-200 1-100 201-300`, 'gap@51 order-complete', 'scrapped pass pass pass', { shippable: 300 }],
  ['the reprint of a roll that lacked its first number is a second reel', reels, `${A(300)} 2 | > 3-100 ! | > 1-3`, 'gap@2 duplicate@2', 'fail+duplicate fail+duplicate'],
  ['a second reel is a duplicate', reels, `${A(300)} 1-100 ! | > 1-20`, 'duplicate@1', 'pass+duplicate fail+duplicate', { held: 100, due: 200 }],
  ['a second reel is a duplicate even if the line has not seen a standstill', reels, `${A(300)} 1-100 1-20`, 'duplicate@1', 'pass+duplicate fail+duplicate'],
  ['a second reel is a duplicate after the end of the order', reels, `${A(100)} 1-100 | > 1-20`, 'order-complete duplicate@1', 'pass+duplicate fail+duplicate'],
  ['a second reel that is threaded by hand is a duplicate', reels, `${A(300)} 1-100 ! | 1-5 4-2 > 3-9`, 'duplicate@3 gap@3', 'pass+duplicate fail+duplicate'],
  ['a second reel of an older roll is a duplicate', small, `${A(200)} 1-120 ! | > 21-25`, 'duplicate@21', 'pass pass+duplicate pass pass pass pass fail+duplicate'],
  ['a second reel that counts down is a duplicate', down, '60-41 ! | > 60-58', 'duplicate@60', 'pass+duplicate fail+duplicate'],
  ['a second reel with markers is a duplicate', marked, 'XX1 1-20 ! | > XX1 1-3', 'duplicate@1', 'pass+duplicate fail+duplicate'],
  ['a second reel whose marker is missed leaves the first roll alone', marked, 'XX1 1-20 ! | > 1-3', 'no-roll@1 duplicate@2', 'pass+duplicate fail+duplicate'],
  ['taking the second reel off ends the hold', reels, `${A(300)} 1-100 ! | > 1-20 | take-off() > 101-200`, 'duplicate@1', 'pass scrapped pass', { shippable: 200, due: 100 }],
  ['scrapping the second reel ends the hold', reels, `${A(300)} 1-100 ! | > 1-20 | scrap-roll() > 101-200`, 'duplicate@1', 'pass scrapped pass', { shippable: 200, due: 100 }],
  ['swapping the second reel without a word leaves the hold', reels, `${A(300)} 1-100 ! | > 1-20 | > 101-200`, 'duplicate@1 gap@101', 'pass+duplicate fail+duplicate pass'],
  ['a reel that was swapped in its middle does not pass when the first roll is scrapped', small, `${A(60)} 1-20 ! | > 1 | > 21-40 ! scrap-roll(roll=1)`, 'duplicate@1 gap@21', 'scrapped fail pass'],
  ['a reel that is swapped without a word does not take the next reel\'s stickers', marked, 'XX900 9001 | > XX2 | > XX2 1-20', 'out-of-order@9001 short-roll@XX2', 'fail pass'],
  ['a marker after a standstill in mid-roll is that of another reel', marked, 'XX1 1-20 XX2 21-25 3 | > XX3 | > XX3 41-60', 'duplicate@3 short-roll@XX3', 'pass+duplicate fail+duplicate pass'],
  ['a wrong reel that is swapped after its first stickers is withdrawn', marked, 'XX1 1-20 XX2 21 3 | > XX3 21-40', 'duplicate@3', 'pass scrapped pass'],
  ['a second reel that is threaded by hand after its marker is a duplicate', marked, 'XX1 1-20 ! | XX2 1 2 take-off() > XX3 21-40', 'duplicate@1', 'pass scrapped pass'],
  ['a marker that is reached by winding back opens no roll', marked, 'XX1 1-15 ! | 24 25 25 24 22 21 XX2 20-14 > 14-20 XX2 21-40', 'out-of-order@24 out-of-order@25', 'reworked pass'],
  ['a single read far back is a stray if the web is said to be at the end of the roll', reels, `${A(300)} 1-100 ! | > 50 | wound-to(code=NN0100)`, 'duplicate@50 duplicate@50', 'fail'],
  ['the operator may take a reel off after saying that it was wound back', reels, `${A(300)} 1-100 ! | > 40-42 | wound-to(code=NN0042) take-off() > 40-42`, 'duplicate@40 duplicate@40', 'pass'],
  ['two strays that are threaded by hand stop the line when the roll goes on', small, `${A(60)} 1-20 ! | 21 14 18 > 22-40`, 'duplicate@14 duplicate@18', 'pass+duplicate fail+duplicate'],
  ['two stickers of the roll before in reverse order are no strays', small, `${A(60)} 1-20 ! | 21 20 19 > 22-40`, '', 'pass pass'],
  ['a missed marker is found before the stickers that made the last roll long', marked, 'XX1 1-25 | 24-21 XX2 > XX2 21 | 21 XX2 20 19 > 19 20 XX2 21-40', 'long-roll@21 unchecked', 'reworked pass'],
  ['a roll that was opened after a missed marker begins anew', marked, 'XX1 1-40 XX3 41 | 41 XX3 40-21 XX2 20 19 > 19 20 XX2 21-40 XX3 41-60', 'long-roll@21 out-of-order@41', 'reworked scrapped pass pass'],
  ['the web may be wound far back from beyond the end of an order', small, `${A(60)} 1-57 _ 59-63 | replace() 30-28 > 28 | wound-to(code=NN0028) > 29-60`, 'no-read order-complete duplicate@28 order-complete', 'pass pass reworked'],
  ['accepting a second defect as gone leaves the unread stickers of the first alone', small, `${A(60)} 5 | ${accept(',present=true')} > BAD | remove(from=NN0005,to=NN0006) > 4 7-20 ! ${accept(',present=false')}`, 'gap@5 bad-code@BAD gap@4', 'reworked', { shippable: 15, unknown: 3, removed: 2, due: 40 }],
  ['a second print of a roll is not taken for the reprint of a number that it lacks', small, `${A(60)} 1-18 20 | ${accept(',present=false')} > 21-40 ! | 17 18 > 19`, 'gap@20 duplicate@19', 'reworked pass', { shippable: 39, missing: 1, due: 20 }],
  ['evidence lasts for one standstill', reels, `${failed} 100-98 > 45-99 ! | > 1-5`, 'gap@51 duplicate@1', 'reworked+duplicate fail+duplicate'],
  ['stickers that passed while the controller was off may be wound back', marked, 'XX1 1-15 ! | 24-21 XX2 20-14 > 14-20 XX2 21-40', 'out-of-order@24', 'reworked pass'],
  ['accepting a second reel does not end the hold', small, `${A(60)} 1-20 ! | > 1 | ${accept()} > 2-20`, 'duplicate@1', 'pass+duplicate reworked+duplicate', { held: 20, due: 40 }],
  ['an old roll can be scrapped in favour of its reprint', small, `${A(200)} 1-120 ! | > 1-5 | scrap-roll(roll=1) > 6-20`, 'duplicate@1', 'scrapped pass pass pass pass pass pass', { shippable: 120, due: 80 }],
  ['a reel whose last read was missed is not mistaken for its second reel', reels, `${A(300)} 1-99 ! | > 1-20`, 'duplicate@1', 'open'],
  ['the web may have moved back by ten stickers unseen', reels, `${A(300)} 1-100 ! | > 91-120`, '', 'pass open'],
  ['the web may have moved back by only a quarter of a short roll', small, `${A(60)} 1-20 ! | > 11-14`, 'duplicate@11', 'pass'],
  ['a read far back in a failed roll changes nothing, however often the line is resumed', reels, `${failed} > 45-70 | > 71-95 | > 96`, 'gap@51 duplicate@45 duplicate@71 duplicate@96', 'fail'],
  ['three backward reads from its end lead into a finished roll', reels, `${failed} 100-98 > 45-100`, 'gap@51', 'reworked'],
  ['backward reads in the middle of a finished roll are no evidence', reels, `${failed} 60-57 > 45-52`, 'gap@51 duplicate@45', 'fail'],
  ['rocking the web at the end of a roll is no evidence', reels, `${failed} 99-97 98-100 > 1-5`, 'gap@51 duplicate@1', 'fail+duplicate fail+duplicate'],
  ['an action on a finished roll is evidence', reels, `${failed} replace(defect=1) wound-to(code=NN0045) > 45-100`, 'gap@51', 'reworked'],
  ['the operator can answer that the roll was wound back', reels, `${failed} > 45-47 | wound-to(code=NN0047) > 48-100`, 'gap@51 duplicate@45', 'reworked'],
  ['the operator can answer that it is another reel', reels, `${failed} > 45-47 | take-off() > 101-200`, 'gap@51 duplicate@45', 'fail pass'],
  ['a missing sticker in somebody\'s hand does not clear a finished roll', { ...reels, recheck: 'optional' }, `${failed} 50 49 > 101`, 'gap@51', 'fail open'],

  ['a read far back is a stray if the web goes on where it was', small, `${A(60)} 1-22 ! | > 9 23-40`, 'duplicate@9 duplicate@9', 'pass+duplicate fail+duplicate'],
  ['a reel of an earlier order stops the line and changes no roll', small, `${A(20)} 1-20 | ${order('B', 101, 40)} > 101-120 ! | > 1-9 | take-off() > 121-140`, 'order-complete duplicate@1 order-complete', 'pass pass pass'],

  // A jump opens at most one roll.
  ['a reel that comes too early is one stop and one roll', reels, `${A(500)} 1-100 ! | > 201-220 | > 221-500`, 'out-of-order@201', 'pass pass pass pass', { shippable: 400, due: 100 }],
  ['the skipped roll runs later without a stop, and ends the order', reels, `${A(300)} 1-100 201-220 | > 221-300 101-200`, 'out-of-order@201 order-complete', 'pass pass pass', { shippable: 300 }],
  ['the last roll does not complete an order', reels, `${A(300)} 201 | > 202-300`, 'out-of-order@201', 'pass', { shippable: 100, due: 200 }],
  ['a reel that is too early may be taken off and run in its turn', reels, `${A(300)} 1-100 201-220 | take-off() > 101-300`, 'out-of-order@201 order-complete', 'pass scrapped pass pass', { shippable: 300 }],
  ['a reel that has run out while braking may still be taken off', { ...reels, count: 8 }, `${A(32)} 1-8 17-24 | take-off() > 9-16`, 'out-of-order@17', 'pass scrapped pass', { shippable: 16, due: 16 }],
  ['the rest of a reel that is swapped in its middle is not reprinted', reels, `${A(300)} 201-220 | > 1-5 | > 6-100`, 'out-of-order@201 gap@1', 'fail pass', { held: 20, shippable: 100, unknown: 80, due: 100 }],
  ['a jump into the middle of a roll does not move the boundaries', reels, `${A(500)} 1-100 250-270 | > 271-400`, 'out-of-order@250 gap@250 out-of-order@251', 'pass fail pass', { shippable: 200, held: 51, missing: 49, due: 200 }],
  ['a jump out of the middle of a roll opens one roll', reels, `${A(500)} 1-50 301-320 | > 321-500`, 'out-of-order@301 gap@302 out-of-order@302', 'fail pass pass'],
  ['a stray from the next roll near the end of a roll opens no roll of its own', small, `${A(60)} 1-17 22 19 20 21-40`, 'gap@22 gap@22 out-of-order@22', 'fail+duplicate pass+duplicate'],
  ['that stray can be replaced', small, `${A(60)} 1-17 22 | 17 16 > 16-20 ! | > 41-60`, 'gap@22 gap@22 out-of-order@41', 'reworked pass'],
  ['a reel that counts down may come too early', down, '60-41 20-15 | > 14-1 40-21', 'out-of-order@20 order-complete', 'pass pass pass'],
  ['a reel with markers may come too early', marked, `${A(80)} XX1 1-20 XX3 41-45 | > 46-60 XX4 61-80 XX2 21-40`, 'out-of-order@41 order-complete', 'pass pass pass pass', { shippable: 80 }],
  ['a stray that looks like the start of a reel opens no roll of its own', small, `${A(100)} 1-20 61 21-40`, 'out-of-order@61 out-of-order@61', 'fail fail'],
  ['a duplicate of the first number between two rolls opens no roll of its own', small, `${A(100)} 1-20 1 21-40`, 'duplicate@1 duplicate@1', 'fail+duplicate fail+duplicate'],

  // A web without markers has no "between rolls".
  ['labels of another job between two rolls fail both', reels, `${A(300)} 1-100 ${foreign(30)} | > 101-200`, badCodes(30), 'fail fail', { held: 200, due: 100 }],
  ['accepting them clears both rolls', reels, `${A(300)} 1-100 ${foreign(30)} | > 101-200 ${accept(',all=true')}`, badCodes(30), 'reworked pass'],
  ['they can be accepted on the second roll too', reels, `${A(300)} 1-100 ${foreign(3)} | > 101-200 ${accept(',all=true,roll=2')}`, badCodes(3), 'reworked pass'],
  ['removing them clears both rolls', reels, `${A(300)} 1-100 ${foreign(1)} 101-103 | 102-99 remove() > 99-200`, badCodes(1), 'reworked pass'],
  ['scrapping one of the rolls does not clear the other', reels, `${A(300)} 1-100 ${foreign(1)} | > 101-200 ! scrap-roll(roll=1)`, badCodes(1), 'scrapped fail'],
  ['a stray between two rolls fails both', reels, `${A(300)} 1-100 9003 101-200`, 'out-of-order@9003', 'fail fail'],
  ['another job\'s reel can be taken off', reels, `${A(300)} 1-100 ! | > ${foreign(9)} | take-off() > 101-200`, badCodes(9), 'reworked pass'],
  ['a bad sticker before the first roll counts against it', reels, `${A(300)} ${foreign(1)} 1-100`, badCodes(1), 'fail'],
  ['a missed first read of a new reel can be shown again', reels, `${A(300)} 1-100 ! | > 102-105 | 104-101 > 101-200`, 'gap@102', 'pass reworked'],

  // Stickers that run past the end of an order.
  ['the overrun belongs to the next order', reels, `${A(100)} 1-115 | ${order('B', 101, 100)} > 116-200`, 'order-complete order-complete', 'pass pass', { shippable: 100 }],
  ['the web may be wound back to the start of the next order', reels, `${A(100)} 1-115 | ${order('B', 101, 100)} 114-101 > 101-200`, 'order-complete order-complete', 'pass pass'],
  ['the web may be wound back before the next order is started', reels, `${A(100)} 1-115 | 114-101 ${order('B', 101, 100)} > 101-200`, 'order-complete order-complete', 'pass pass'],
  ['the web may be wound back into the first order', reels, `${A(100)} 1-115 | ${order('B', 101, 100)} 114-99 > 99-200`, 'order-complete order-complete', 'pass pass'],
  ['the web may be wound back into the first order before the next is started', reels, `${A(100)} 1-115 | 114-99 ${order('B', 101, 100)} > 100-200`, 'order-complete order-complete', 'pass pass'],
  ['the web may be pulled back into the first order unread', reels, `${A(100)} 1-115 | ${order('B', 101, 100)} > 99-200`, 'order-complete order-complete', 'pass pass'],
  ['the overrun may fill whole rolls of the next order', small, `${A(20)} 1-45 | ${order('B', 21, 40)} > 46-60`, 'order-complete order-complete', 'pass pass pass'],
  ['a gap in the overrun counts against the next order', small, `${A(20)} 1-22 24 | ${order('B', 21, 20)} > 25-40`, 'order-complete gap@24 order-complete', 'pass fail'],
  ['the overrun may begin with a marker', marked, `${A(20)} XX1 1-20 XX2 21 | ${order('B', 21, 20)} > 22-40`, 'order-complete order-complete', 'pass pass'],
  ['the next order may begin with other numbers', small, `${A(20)} 1-20 501-503 | ${order('B', 501, 20)} > 504-520`, 'order-complete order-complete', 'pass pass'],
  ['an overrun that the next order does not begin with makes a long roll', small, `${A(20)} 1-23 | ${order('B', 501, 20)} > 501-520`, 'order-complete long-roll@21 order-complete', 'fail pass'],
  ['an overrun makes a long roll if the line is resumed', small, `${A(20)} 1-23 | >`, 'order-complete long-roll@21', 'fail'],
  ['the operator may say that the overrun is cut off', small, `${A(20)} 1-23 | remove() ${order('B', 501, 20)} > 501-520`, 'order-complete order-complete', 'pass pass'],

  // Short rolls, copies, overlaps and reprints.
  ['the next roll may begin where a short one broke off', marked, `${A(60)} XX1 1-15 XX2 | ${accept()} > 16-35`, 'short-roll@XX2', 'reworked pass', { shippable: 35, due: 25 }],
  ['its first numbers may be read while braking', marked, `${A(60)} XX1 1-15 XX2 16-18 | ${accept()} >`, 'short-roll@XX2', 'reworked open', { shippable: 15, held: 3, due: 42 }],
  ['a copy that is read again at rest is not a second copy', twice, `${pairs(1, 49)} 50 ! | 50 > 51 51`, 'gap@51', 'fail'],
  ['nor is it if it is read once more after the resume', twice, `${pairs(1, 49)} 50 ! | 50 > 50 51 51`, 'gap@51', 'fail'],
  ['both copies can be shown again', twice, `${pairs(1, 49)} 50 ! | 50 49 > 49 ${pairs(50, 100)}`, '', 'pass'],
  ['an order that is run twice has both rolls on hold', reels, `${A(100)} 1-100 | ${order('A', 1, 100, ',overlap=true')} > 1-100`, 'order-complete order-complete', 'pass+duplicate pass+duplicate'],
  ['scrapping one of them releases the other', reels, `${A(100)} 1-100 | ${order('A', 1, 100, ',overlap=true')} > 1-100 scrap-roll(roll=1)`, 'order-complete order-complete', 'scrapped pass'],
  ['a sticker that is accepted unread is unknown', reels, `${A(100)} 1-49 _ 51 | ${accept()} > 52-100`, 'no-read order-complete', 'reworked', { shippable: 99, unknown: 1 }],
  ['it is missing if the person says that it is not there', reels, `${A(100)} 1-49 _ 51 | ${accept(',present=false')} > 52-100`, 'no-read order-complete', 'reworked', { shippable: 99, missing: 1 }],
  ['an accepted gap is missing', reels, `${A(100)} 1-49 51 | ${accept()} > 52-100`, 'gap@51 order-complete', 'reworked', { shippable: 99, missing: 1 }],
  ['it is unknown if the person says that the sticker is there', reels, `${A(100)} 1-49 51 | ${accept(',present=true')} > 52-100`, 'gap@51 order-complete', 'reworked', { shippable: 99, unknown: 1 }],
  ['the quality role can find an unknown sticker on its roll', reels, `${A(100)} 1-49 _ 51 | ${accept()} > 52-100 settle(uid=0-1,found=in-stock,reason=seen)`, 'no-read order-complete', 'reworked', { shippable: 100 }],
  ['codes that were cut out may be reprinted as an order', reels, `${A(200)} 1-180 ! | 179-169 remove(from=NN0171,to=NN0175) > 169 170 176-200 | ${order('R', 171, 5)} > 171-175`, 'order-complete order-complete', 'pass reworked pass', { shippable: 5 }],
  ['their reprints are a new roll without an order too', reels, `${A(200)} 1-180 ! | 179-169 remove(from=NN0171,to=NN0175) > 169 170 176-200 | > 171-175`, 'order-complete order-complete', 'pass reworked pass', { shippable: 200 }],
  ['a stray that is accepted makes its real sticker a duplicate', small, `${A(60)} 1-5 50 6 ${accept()} | > 7-50`, 'out-of-order@50 duplicate@50', 'reworked+duplicate pass fail+duplicate'],

  // A stray near the end of a reel.
  ['a stray that is read while a reel is threaded is a defect', small, '1-20 ! | 21 7 > 22-40', 'duplicate@7', 'pass+duplicate fail+duplicate'],
  ['the same stray is a defect if the threading goes on', small, '1-20 ! | 21 7 22 > 23-40', 'duplicate@7', 'pass+duplicate fail+duplicate'],
  ['rocking the web between two rolls shows no stray', small, '1-20 ! | 21 20 19 20 21 > 22-40', '', 'pass pass'],
  ['a stray of the next roll between two rolls fails both', small, '1-20 25 21-40', 'gap@25 out-of-order@25', 'fail fail'],
  ['a stray of the next roll at the end of a reel fails both', small, '1-20 35 | > 21-40', 'gap@35 out-of-order@35', 'fail fail'],
  ['first numbers that were missed are no stray, if the web is wound back over them', small, '1-20 25 | 25-21 > 21-40', 'gap@25', 'pass reworked'],
  ['a first number that comes twice may be on the roll before', small, '1-20 21 21 | scrap-roll(roll=2) > 21-40', 'duplicate@21', 'fail scrapped pass'],
  ['a stray that nobody has answered for fails its roll when the order changes', small, `${A(20)} 1-20 | > 7 | ${order('B', 21, 20)}`, 'order-complete duplicate@7 duplicate@7', 'fail'],
  ['a stray directly after a resume begins no reel where there are markers', marked, 'XX1 1-20 XX2 21-25 ! | > 1 26-40', 'duplicate@1 duplicate@1', 'pass+duplicate fail+duplicate'],

  // A roll that is no reel is withdrawn, and its codes are due again.
  ['a roll of one stray is withdrawn when it is scrapped', small, `${A(60)} 1-20 35 | scrap-roll(roll=2)`, 'gap@35', 'pass scrapped', { shippable: 20, due: 40 }],
  ['the first read of a web that is wound back opens no roll', small, `${A(60)} 1-20 ! | 1-7 > 8 | scrap-roll(roll=1) 8-1 > 1-20`, 'duplicate@8 out-of-order@8', 'scrapped pass'],
  ['rolls that the next order has opened do not keep the last one from being repaired', marked, `${A(20)} XX1 1-19 XX2 21 XX3 | 20 19 18 > 18-20`, 'short-roll@XX2 out-of-order@21 order-complete short-roll@XX3 order-complete', 'reworked scrapped open'],
  ['an unread sticker after the order puts no roll on hold', marked, `${A(20)} XX1 1-20 | > XX2 _`, 'order-complete no-read', 'pass fail'],

  // The edge of a roll was missed at speed.
  ['a missed last number is found by winding back from the next marker', marked, 'XX1 1-19 XX2 | 20 19 18 > 18-20 XX2 21-40', 'short-roll@XX2', 'reworked pass'],
  ['a missed end marker is found by winding back from the next marker', { ...marked, endMarker: 'required' }, 'XX1 1-20 XX2 | EE1 20 19 > 19 20 EE1 XX2 21-40 EE2', 'no-end-marker@XX2', 'reworked pass'],
  ['a missed marker replaces that of a wrong reel', marked, 'XX1 1-20 XX9 3 | > 23 | 22 21 XX2 > XX2 21-40', 'duplicate@3 gap@3 duplicate@3 gap@23', 'pass reworked'],
  ['a failed roll without a marker does not take that of its reprint', marked, 'XX1 1-20 ! | > 23-40 | > XX2 21-25', 'no-roll@23 duplicate@23', 'pass fail+duplicate fail+duplicate'],
  ['the reprint of a roll that was scrapped at its first sticker needs that sticker', small, `${A(60)} 1 ! | scrap-roll(roll=1) > 2-20`, 'gap@2', 'scrapped fail'],
  ['a last number that shows a gap still needs all its copies', { ...twice, count: 5 }, `1 1 2 2 3 3 5 | ${accept()} > 6 6`, 'gap@5 gap@6', 'fail open'],
  ['a number with too few copies is not reprinted', { ...twice, count: 3 }, `${A(3)} 1 1 2 3 3`, 'gap@3 order-complete', 'fail', { held: 2, unknown: 1 }],
  ['a bad sticker after one that was only missed stops the line', small, '1-3 _ | 3 2 > 2-4 # 6', 'no-read bad-code@#', 'fail'],
  ['of two unread stickers in a row, one that is there is not reprinted', small, `${A(20)} 1-3 _ _ 6 | ${accept(',defect=1,present=true')} ${accept(',defect=2,present=false')} > 7-20`, 'no-read no-read order-complete', 'reworked', { shippable: 18, unknown: 2 }],

  // The same web runs again.
  ['a second reel stops the line again when it is run once more', small, '1-20 ! | > 1-5 | 4-1 > 1-20', 'duplicate@1 duplicate@1', 'pass+duplicate fail+duplicate'],
  ['a short order may pass as a whole while the machine brakes', small, `${A(20)} 1-35 | ${order('B', 21, 10)} ${order('C', 31, 10)} > 36-40`, 'order-complete order-complete order-complete', 'pass pass pass'],
  ['the line stops again at the end of an order that is run once more', small, `${A(20)} 1-25 | ${order('B', 21, 5)} 24-21 > 21-27`, 'order-complete order-complete order-complete', 'pass pass'],
  ['the last sticker of the order before, read again, opens no roll', small, `${A(20)} 1-20 | ${order('B', 21, 20)} > 20 | remove() 19 18 > 18-40`, 'order-complete duplicate@20 order-complete', 'reworked pass'],
  ['the numbers that a failed roll lacks at its start do not lead a second reel into it', small, `${A(60)} 17-20 ! | > 1-20`, 'gap@17 duplicate@17', 'fail+duplicate fail+duplicate'],
  ['what began like the reprint of one code can be taken off as a second reel', small, `${A(20)} 1-9 11 | remove() 11 9 8 > 8 9 11-20 | > 10-13 | take-off()`, 'gap@11 order-complete order-complete duplicate@11 duplicate@12 duplicate@13', 'reworked scrapped'],
  ['a reel that has been taken off leaves no way back into an old roll', small, `${A(100)} 1-60 41 | take-off() > 1 2 | take-off() > 21 22`, 'duplicate@41 duplicate@1 duplicate@21', 'pass pass+duplicate pass scrapped scrapped fail+duplicate'],
  ['a roll of one stray is withdrawn even if the roll before is scrapped first', small, `${A(60)} 1-18 25 | scrap-roll(roll=1) scrap-roll(roll=2)`, 'gap@25 gap@25', 'scrapped scrapped', { scrapped: 18, missing: 2, due: 40 }],
  ['a stray that nobody has answered for fails its roll when another reel comes', small, `${A(80)} 1-20 ! | > 10 | > 41 42`, 'duplicate@10 duplicate@10 out-of-order@41', 'fail fail'],
  ['a stray among the first copies of a threaded reel is a defect', { ...twice, count: 3 }, '1 1 2 2 3 3 ! | 4 1 > 4 5 5 6 6', 'duplicate@1', 'fail+duplicate fail+duplicate'],
];
