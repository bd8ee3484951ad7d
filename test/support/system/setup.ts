import { expect } from 'vitest';

/** Makes the set-up's calls over HTTP, as the page does. It signs `user` in first, unless that is null. */
export async function setupCalls(url, user = { name: 'lead', pin: '90210' }) {
  const post = async (path, body, token) => {
    const response = await fetch(`${url}page/${path}`, {
      method: 'POST',
      headers: { 'Content-Type': 'application/json', Authorization: `Bearer ${token}` },
      body: body instanceof Uint8Array ? body : JSON.stringify(body),
    });
    return { status: response.status, ...(await response.json()) };
  };
  const { token } = user ? await post('sign-in', user) : {};
  /** Gives `{ status, answer }` or `{ status, error }`. */
  const attempt = (name, input = {}) => post(`setup/${name}`, { input }, token);
  return {
    token,
    attempt,
    async ask(name, input) {
      const { error, answer } = await attempt(name, input);
      expect(error).toBeUndefined();
      return answer;
    },
    async upload(content) {
      const [bytes, piece] = [Buffer.from(content), 512 * 1024];
      let id = '';
      for (let at = 0; at < bytes.length || id === ''; at += piece) {
        const sent = await post(`upload?at=${at}${id && `&id=${id}`}`, bytes.subarray(at, at + piece), token);
        expect(sent.error).toBeUndefined();
        id = sent.id;
      }
      return id;
    },
    download: async ({ id, name }) =>
      Buffer.from(await (await fetch(`${url}page/download/${id}/${name}`)).arrayBuffer()),
  };
}
