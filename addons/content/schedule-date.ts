import { IllegalArgumentException } from 'mortise/addons/commons';

/** The instant as ISO 8601 in UTC. A text without an offset has the one that the zone has on that very day. */
export async function parseScheduleDate(text: string, timeZoneId?: string | null): Promise<string> {
  const { DateTime, Info } = await import('luxon');
  // Browsers' clients send an offset such as GMT+02:00 or +0200 in place of a name.
  const offset = /^(?:GMT|UTC?)?([+-]\d\d?):?(\d\d)?$/.exec(timeZoneId ?? '');
  const zone = Info.normalizeZone(offset ? `UTC${offset[1]}:${offset[2] ?? '00'}` : timeZoneId || 'UTC');
  if (!zone.isValid || zone.type === 'system') {
    throw new IllegalArgumentException(
      'timeZoneId is no known time zone. Write one such as Europe/Paris or GMT+02:00.',
    );
  }
  const date = /^\d{4}-\d\d-\d\d/.test(text.trim())
    ? DateTime.fromISO(text.trim().replace(' ', 'T'), { zone })
    : DateTime.fromFormat(text.trim(), 'M/d/yyyy H:mm:ss', { zone, locale: 'en-US' });
  const iso = date.toUTC().toISO();
  if (iso !== null) return iso;
  throw new IllegalArgumentException('schedulePostDate is no date. Write MM/dd/yyyy HH:mm:ss, or ISO 8601.');
}
