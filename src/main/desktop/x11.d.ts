// The package has no types. This is the part that we use.
declare module 'x11' {
  type Reply<T> = (error: Error | null, value: T) => void;

  export interface Client {
    stream?: { destroy(): void };
    on(event: 'error', listener: () => void): void;
    InternAtom(onlyIfExists: boolean, name: string, reply: Reply<number>): void;
    QueryTree(window: number, reply: Reply<{ children: number[] }>): void;
    GetProperty(
      remove: number,
      window: number,
      name: number,
      type: number,
      offset: number,
      length: number,
      reply: Reply<{ data: Buffer }>,
    ): void;
  }

  export interface Display {
    client: Client;
    screen: { root: number }[];
  }

  export function createClient(
    options: { display: string; disableBigRequests: boolean; shm: boolean },
    reply: Reply<Display>,
  ): Client;
}
