export const DAY_SECONDS = 86_400n;
export const DAY_MILLISECONDS = 86_400_000;
export const DAY_NANOSECONDS = 86_400_000_000_000n;
