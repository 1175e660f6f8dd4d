/** Lets a promise fail unobserved for now; whoever awaits it later still gets the failure. */
export function inBackground<T>(work: Promise<T>): Promise<T> {
  work.catch(() => {});
  return work;
}
