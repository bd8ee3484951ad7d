/** Splits the input of `rollcall replay` into lines, and answers each line as soon as it is complete. */
import { message } from '../../../machines/message.ts';
import { parseObject } from '../../base/json.ts';
import type { Replay } from './replay.ts';

export const MAX_LINE_LENGTH = 65_536;
/** The answers to lines that arrived together are written together, in pieces of about this many characters. */
const WRITE_AT = 65_536;

async function answerLine(replay: Replay, line: string): Promise<string> {
  const answer =
    line.length > MAX_LINE_LENGTH
      ? replay.refuse(message('replay.lineTooLong', { max: MAX_LINE_LENGTH }))
      : await replay.answer(parseObject(line.trim()));
  return `${JSON.stringify(answer)}\n`;
}

export async function* answerLines(replay: Replay, texts: AsyncIterable<string>): AsyncGenerator<string> {
  let rest = '';
  for await (const text of texts) {
    const lines = (rest + text).split('\n');
    rest = (lines.pop() ?? '').slice(0, MAX_LINE_LENGTH + 1);
    let answers = '';
    for (const line of lines) {
      answers += await answerLine(replay, line);
      if (answers.length < WRITE_AT) continue;
      yield answers;
      answers = '';
    }
    if (answers !== '') yield answers;
  }
  if (rest !== '') yield await answerLine(replay, rest);
}
