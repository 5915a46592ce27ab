// Exact time. A time is [numerator, denominator] in seconds, both BigInt. The
// labels are those of package timecode, and a test holds the two together.

function ratio(text) {
  const [num, den = 1] = text.split("/");
  return [BigInt(num), BigInt(den)];
}

const floorDiv = (a, b) => a / b - (a % b < 0n ? 1n : 0n);
const modulo = (a, b) => ((a % b) + b) % b;
const timeOf = (count, [num, den]) => [count * den, num];
const sumOf = ([a, b], [c, d]) => [a * d + c * b, b * d];

// decimal cuts a fraction off after so many places, and then ends it with "…".
function decimal([num, den], places) {
  const size = num < 0n ? -num : num;
  const scaled = (size % den) * 10n ** BigInt(places);
  const digits = String(scaled / den).padStart(places, "0");
  const fraction = scaled % den ? digits + "…" : digits.replace(/0+$/, "");
  return `${num < 0n ? "-" : ""}${size / den}${fraction && "."}${fraction}`;
}

// A Clock labels frames, which it counts from time zero. Where the rate is not
// that of a picture, its frames are milliseconds and its labels clock times.
class Clock {
  constructor({ rate, frame, start, base, drop, millis }) {
    this.millis = millis;
    this.rate = ratio(rate);
    this.frame = ratio(frame);
    this.start = BigInt(start);
    this.base = BigInt(base);
    this.dropped = drop && base % 30 === 0 ? this.base / 15n : 0n;
    this.day = 144n * (600n * this.base - 9n * this.dropped); // frames in 144 times ten minutes
    this.separator = this.dropped ? ";" : ":";
    if (millis) this.separator = ".";
    this.digits = Math.max(2, String(base - 1).length);
  }

  frames([num, den]) {
    return [num * this.frame[1], den * this.frame[0]];
  }

  frameAt(time) {
    return floorDiv(...this.frames(time));
  }

  // nominal counts labels up to a frame as if none were dropped. It does not wrap.
  nominal(frame) {
    const { base, dropped } = this;
    const n = this.start + frame;
    const tenMinutes = 600n * base - 9n * dropped;
    const rest = modulo(n, tenMinutes) - dropped;
    const minutesIntoTen = rest > 0n ? rest / (60n * base - dropped) : 0n;
    return n + dropped * (9n * floorDiv(n, tenMinutes) + minutesIntoTen);
  }

  // fromNominal is the reverse. For a dropped label it gives the next frame.
  fromNominal(n) {
    const minute = floorDiv(n, 60n * this.base);
    const first = minute * 60n * this.base + this.dropped;
    if (minute % 10n !== 0n && n < first) n = first;
    return n - this.dropped * (minute - floorDiv(minute, 10n)) - this.start;
  }

  label(frame) {
    const n = modulo(this.nominal(frame), 86400n * this.base);
    const s = Number(n / this.base);
    const clock = [s / 3600, (s / 60) % 60, s % 60].map((part) => String(Math.floor(part)).padStart(2, "0"));
    return clock.join(":") + this.separator + String(n % this.base).padStart(this.digits, "0");
  }

  // timecode labels a time, with "+" if that lies within the frame.
  timecode(time) {
    const [num, den] = this.frames(time);
    return this.label(floorDiv(num, den)) + (num % den ? "+" : "");
  }

  // parse reads a timecode, a count or seconds, and returns the frame. A
  // timecode comes round every day, so first and last choose the day.
  parse(text, first, last) {
    if (/^-?\d+$/.test(text)) return this.frameAt(timeOf(BigInt(text), this.rate));
    const seconds = /^(-?\d+)(?:\.(\d+))? ?s$/.exec(text);
    if (seconds) {
      const [, whole, fraction = ""] = seconds;
      return this.frameAt([BigInt(whole + fraction), 10n ** BigInt(fraction.length)]);
    }
    const frame = this.millis ? this.parseClockTime(text) : this.parseTimecode(text);
    return frame >= first && frame <= last ? frame : first + modulo(frame - first, this.day);
  }

  parseClockTime(text) {
    const parts = /^(?:(\d+):)?([0-5]?\d):([0-5]\d)(?:[.,](\d+))?$/.exec(text);
    if (!parts) throw new RangeError("Give a time (00:01:30.500), a count (250) or seconds (12.5s).");
    const [, h = 0, m, s, fraction = ""] = parts;
    return ((BigInt(h) * 60n + BigInt(m)) * 60n + BigInt(s)) * 1000n + BigInt(fraction.padEnd(3, "0").slice(0, 3));
  }

  // Full stops may separate all the parts, as typed on a keypad. One after colons is
  // refused, since it could start a fraction.
  parseTimecode(text) {
    const parts = /^(\d+)[:;](\d+)[:;](\d+)[:;](\d+)$/.exec(text) ?? /^(\d+)\.(\d+)\.(\d+)\.(\d+)$/.exec(text);
    if (!parts) throw new RangeError(`Give a timecode (${this.label(0n)}), a count (250) or seconds (12.5s).`);
    const [h, m, s, f] = parts.slice(1).map(BigInt);
    if (h > 23n || m > 59n || s > 59n) throw new RangeError("Hours run to 23, minutes and seconds to 59.");
    if (f >= this.base) throw new RangeError(`Frames run from 0 to ${this.base - 1n}.`);
    if (text.includes(";") && !this.dropped) throw new RangeError("This timeline is not drop-frame.");
    if (s === 0n && m % 10n !== 0n && f < this.dropped) throw new RangeError("Drop-frame counting skips this label.");
    return this.fromNominal(((h * 60n + m) * 60n + s) * this.base + f);
  }
}
