import { setImmediate, setTimeout } from 'node:timers/promises';
import type DataLoader from 'dataloader';

/** A batch that is slow, or that itself waits for a later one, holds the others up no longer than this. */
const PATIENCE_MILLISECONDS = 20;

/**
 * Gathers the calls that arrive together, or while a batch is running, into one call of `loadAll`. None joins a batch
 * that has begun, so none gets rows that are older than itself.
 */
export function batching<K, V>(loadAll: (keys: readonly K[]) => Promise<V[]>): (key: K) => Promise<V> {
  let running: Promise<unknown> | undefined;
  const turn = async (): Promise<void> => {
    await setImmediate();
    await Promise.race([running, setTimeout(PATIENCE_MILLISECONDS)]);
  };
  const create = async (): Promise<DataLoader<K, V>> => {
    const { default: Loader } = await import('dataloader');
    return new Loader((keys: readonly K[]) => (running = loadAll(keys)), {
      cache: false,
      maxBatchSize: 100,
      batchScheduleFn: (dispatch) => void turn().then(dispatch, dispatch),
    });
  };
  let loader: Promise<DataLoader<K, V>> | undefined;
  return async (key) => (await (loader ??= create())).load(key);
}
