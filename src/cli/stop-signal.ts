const SIGNALS = ['SIGTERM', 'SIGINT', 'SIGHUP'] as const;

/** Resolves at the first signal to stop. Later ones are ignored: npm passes Ctrl+C on, so it often comes twice. */
export function stopSignal(): Promise<string> {
  return new Promise((resolve) => {
    for (const signal of SIGNALS) process.on(signal, resolve);
  });
}

/** For work that ends by itself. Returns what gives the signals their usual effect back. */
export function abortOnStopSignal(controller: AbortController, reason: Error): () => void {
  const abort = (): void => controller.abort(reason);
  for (const signal of SIGNALS) process.on(signal, abort);
  return () => {
    for (const signal of SIGNALS) process.off(signal, abort);
  };
}
