type Listener = (message: unknown) => void;

/** Unlike Node's, two calls with one name give two channels. */
export function channel() {
  const listeners = new Set<Listener>();
  return {
    publish: (message: unknown) => listeners.forEach((listener) => listener(message)),
    subscribe: (listener: Listener) => listeners.add(listener),
    unsubscribe: (listener: Listener) => listeners.delete(listener),
  };
}
