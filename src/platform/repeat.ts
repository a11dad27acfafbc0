/** Background work that runs on a timer and on demand, one run at a time. */
export interface Repeating {
  /** Resolves after a run that began no earlier than this call. It never rejects. */
  run(): Promise<void>;
  /** Resolves once the run under way, if any, has ended. */
  stop(): Promise<void>;
}

export function repeat(
  interval: number,
  work: (isStopped: () => boolean) => Promise<void>,
  onError: (error: unknown) => void,
): Repeating {
  let stopped = false;
  let latest = Promise.resolve();
  let isWaiting = false;

  function run(): Promise<void> {
    if (isWaiting || stopped) return latest;
    isWaiting = true;
    latest = latest
      .then(() => {
        isWaiting = false;
        return work(() => stopped);
      })
      .catch(onError);
    return latest;
  }

  const timer = setInterval(run, interval).unref();
  return {
    run,
    stop() {
      stopped = true;
      clearInterval(timer);
      return latest;
    },
  };
}
