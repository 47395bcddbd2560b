import type { FileInput } from '../generated/graphql';
import { figure } from '../text/numbers';
import { pressureUnit } from '../text/pressure-unit';
import { serverFacts } from './cache';
import { ApiError } from './errors';
import { answerOf, authorizedFetch } from './request';
import { isSharedPage } from './token';

const MEGABYTE = 2 ** 20;
/** The browser must have begun to save a file before its address is withdrawn. */
const SAVE_MILLISECONDS = 60_000;

function base64Of(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve((reader.result as string).replace(/^data:[^,]*,?/, ''));
    reader.onerror = () => reject(new Error(`"${file.name}" cannot be read. Choose it again.`));
    reader.readAsDataURL(file);
  });
}

export async function fileInputs(files: File[]): Promise<FileInput[]> {
  const { maxUploadBytes } = await serverFacts();
  const bytes = files.reduce((sum, { size }) => sum + size, 0);
  if (bytes > maxUploadBytes) {
    const [given, most] = [bytes, maxUploadBytes].map((size) => figure(size / MEGABYTE, 1));
    throw new Error(`The files hold ${given} MB, and this server takes at most ${most} MB.`);
  }
  return Promise.all(files.map(async (file) => ({ name: file.name, contentBase64: await base64Of(file) })));
}

function fileNameOf(response: Response): string {
  const disposition = response.headers.get('content-disposition') ?? '';
  const encoded = /filename\*=UTF-8''([^;]+)/i.exec(disposition)?.[1];
  return encoded ? decodeURIComponent(encoded) : (/filename="([^"]+)"/.exec(disposition)?.[1] ?? 'download');
}

/**
 * A plain link cannot send the Authorization header, so the file is fetched and then handed to the browser.
 * Returns what the file's format could not hold.
 */
export async function download(path: string): Promise<string[]> {
  const shownAs = pressureUnit && path.startsWith('/downloads/') ? `pressureUnit=${pressureUnit}` : '';
  const response = await authorizedFetch(shownAs ? `${path}${path.includes('?') ? '&' : '?'}${shownAs}` : path);
  if (response.status === 401 && isSharedPage) location.reload();
  if (!response.ok) throw new ApiError((await answerOf(response)).errors?.[0] ?? { message: 'The download failed.' });
  const href = URL.createObjectURL(await response.blob());
  Object.assign(document.createElement('a'), { href, download: fileNameOf(response) }).click();
  setTimeout(() => URL.revokeObjectURL(href), SAVE_MILLISECONDS);
  return JSON.parse(response.headers.get('pipewright-warnings') ?? '[]') as string[];
}

/** Sends a file as it is, which the browser reads from the disk as it goes. */
export async function upload<Result>(path: string, file: File): Promise<Result> {
  const response = await authorizedFetch(path, file);
  if (!response.ok) throw new ApiError((await answerOf(response)).errors?.[0] ?? { message: 'The upload failed.' });
  return (await response.json()) as Result;
}
