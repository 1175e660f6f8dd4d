import { setFlagsFromString } from 'node:v8';

/**
 * V8 collects the whole heap once it has grown by a share of what is live, and counts short-lived buffers as growth.
 * Our heap is small, and a delivery turns over gigabytes of buffers, so by default those collections take over a
 * third of its CPU. This lets the heap grow to four times what is live, which costs about 25 MB.
 */
export function collectLessOften(): void {
  setFlagsFromString('--heap-growing-percent=300');
}
