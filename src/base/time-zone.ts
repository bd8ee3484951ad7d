/** The time zone in which this process shows times, and works out when shifts begin. */

export const localTimeZone = (): string => new Intl.DateTimeFormat().resolvedOptions().timeZone ?? 'UTC';

/** Call it on the main thread, before any other thread is started. Those then have the zone too. */
export function setLocalTimeZone(zone: string): void {
  process.env.TZ = zone;
}

/** The shortest way to name the zone at that time, such as `UTC+1` or `UTC+5:30`. */
export function offsetAt(time: string): string {
  const minutes = -new Date(time).getTimezoneOffset();
  const [hours, rest] = [Math.floor(Math.abs(minutes) / 60), Math.abs(minutes) % 60];
  return minutes === 0 ? 'UTC' : `UTC${minutes < 0 ? '-' : '+'}${hours}${rest ? `:${rest}` : ''}`;
}
