export const DAY_SECONDS = 86_400n;
export const DAY_MILLISECONDS = 86_400_000;
export const DAY_NANOSECONDS = 86_400_000_000_000n;
/** The calendar repeats after 400 years, which brings any day into the range of Date. */
export const ERA = { days: 146_097n, years: 400n };
