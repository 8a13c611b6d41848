// Preloaded into a process to set its clock wrong by CLOCK_SKEW_MS. It is no part of the product.

const skewMs = Number(process.env.CLOCK_SKEW_MS ?? 0);
const trueNow = Date.now.bind(Date);
const now = (): number => trueNow() + skewMs;

Date.now = now;
globalThis.Date = new Proxy(Date, {
  construct: (date, given: unknown[], target) =>
    Reflect.construct(date, given.length === 0 ? [now()] : given, target) as Date,
});
