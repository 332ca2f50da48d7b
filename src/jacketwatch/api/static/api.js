// The public API, which is all that the page uses. The token lasts as long as the browser tab.

const TOKEN_KEY = "jacketwatch-token";
const TIMEOUT_MS = 10000;

export class SignInNeeded extends Error {}

export const hasToken = () => sessionStorage.getItem(TOKEN_KEY) !== null;
export const setToken = (token) => sessionStorage.setItem(TOKEN_KEY, token.trim().replace(/[^!-~]/g, "?"));
export const forgetToken = () => sessionStorage.removeItem(TOKEN_KEY);

async function request(path, options = {}) {
  const headers = { "Content-Type": "application/json" };
  if (hasToken()) headers.Authorization = `Bearer ${sessionStorage.getItem(TOKEN_KEY)}`;
  const response = await fetch(`api/v1/${path}`, { ...options, headers, signal: AbortSignal.timeout(TIMEOUT_MS) });
  if (response.status === 401) throw new SignInNeeded();
  if (!response.ok) throw new Error((await response.json().catch(() => ({}))).detail ?? `HTTP ${response.status}`);
  return response.json();
}

export const get = (path, query = []) => request(`${path}?${new URLSearchParams(query)}`);
export const post = (path, body) => request(path, { method: "POST", body: JSON.stringify(body) });

export async function getAll(path, query = []) {
  const items = [];
  let cursor = null;
  do {
    const page = await get(path, cursor ? [...query, ["cursor", cursor]] : query);
    items.push(...page.items);
    cursor = page.next_cursor;
  } while (cursor);
  return items;
}
