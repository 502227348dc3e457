/** Steps of the golden ratio, from 0 up to 1. They keep time with no period, and the first n leave no gap of 2/n. */
export const goldenShare = (index: number): number => (index * 0.6180339887) % 1;
