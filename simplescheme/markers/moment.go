package markers

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
)

var (
	milliseconds = imf.Rate{Num: 1e3, Den: 1}
	nanoseconds  = imf.Rate{Num: 1e9, Den: 1}
)

// A notation is the way in which a list gives a time.
type notation uint8

const (
	absent   notation = iota
	asLabel           // a timecode: frames since 00:00:00:00
	asFrames          // frames since time zero
	asClock           // hours, minutes and seconds since time zero
)

// A moment is a time or a length as a list gives it: n units of rate.
type moment struct {
	notation notation
	drop     bool
	n        int64
	rate     imf.Rate
}

// A unit says what a bare number counts.
type unit uint8

const (
	noUnit unit = iota
	inFrames
	inSeconds
	inMilliseconds
	inTimecode // no bare number is expected
)

var errNoUnit = errors.New("could be seconds or frames")

// shape reports how s is written, without judging its values.
func shape(s string) notation {
	groups, digits, fraction := 1, 0, false
	for _, c := range []byte(s) {
		switch {
		case isDigit(c):
			digits++
		case digits == 0 || fraction:
			return absent
		case c == ':' || c == ';':
			groups, digits = groups+1, 0
		case c == '.' || c == ',':
			fraction, digits = true, 0
		default:
			return absent
		}
	}
	switch {
	case digits == 0:
		return absent
	case groups == 4 && !fraction:
		return asLabel
	case groups == 1:
		return asFrames
	case groups <= 3 && !strings.Contains(s, ";"):
		return asClock
	}
	return absent
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func allDigits(s string) bool { return s != "" && strings.Trim(s, "0123456789") == "" }

// cutUnit takes the sign and the unit off a number such as "-12.5s".
func cutUnit(s string) (rest string, u unit, negative bool) {
	s, negative = strings.CutPrefix(s, "-")
	i := strings.LastIndexAny(s, "0123456789") + 1
	if u = unitOf(strings.ToLower(strings.TrimSpace(s[i:]))); u != noUnit && shape(s[:i]) == asFrames {
		return s[:i], u, negative
	}
	return s, noUnit, negative
}

func unitOf(word string) unit {
	switch word {
	case "f", "fr", "frame", "frames", "framenumber", "framecount", "count", "counts", "editunits":
		return inFrames
	case "s", "sec", "secs", "second", "seconds":
		return inSeconds
	case "ms", "msec", "millis", "milliseconds":
		return inMilliseconds
	case "tc", "timecode", "smpte", "hhmmssff":
		return inTimecode
	}
	return noUnit
}

// looksLikeTime reports whether [list.parse] would get as far as the values.
func looksLikeTime(s string) bool {
	s, _, _ = cutUnit(s)
	return shape(s) != absent
}

// parse reads a timecode, a clock time or a number, which counts u unless it
// has a unit of its own.
func (l *list) parse(s string, u unit) (m moment, err error) {
	rest, own, negative := cutUnit(s)
	if own != noUnit {
		u = own
	}
	switch form := shape(rest); {
	case form == asLabel && !negative:
		return l.parseLabel(s, strings.Contains(s, ";"))
	case form == asClock && u == inTimecode && strings.LastIndexAny(s, ".,") == len(s)-3:
		err = imf.Failf("%.40q could end in frames or in hundredths of a second", s).Advise("write frames after a colon, or milliseconds as three digits")
	case form == asClock:
		m, err = parseClock(rest)
	case form != asFrames:
		err = imf.Failf("%.40q is not a time", s).Advise("write a timecode (01:00:00:00), a clock time (0:01:30.500), seconds (12.5s) or frames (250f)")
	case u == inFrames:
		m, err = l.parseFrames(rest)
	case u == inMilliseconds && grouped(rest):
		err = errGrouped(rest)
	case u == inMilliseconds:
		m, err = parseClock(rest)
		m.n /= 1000
	case u == inSeconds || strings.Trim(rest, "0.,") == "":
		m, err = parseClock(rest)
	default:
		err = fmt.Errorf("%.40q %w", s, errNoUnit)
	}
	if negative {
		m.n = -m.n
	}
	return m, err
}

func (l *list) parseLabel(s string, drop bool) (moment, error) {
	if !l.labelRate.Valid() {
		return moment{}, imf.Failf("the timecode %.40s needs a frame rate, and the file states none", s).Advise("give it with %s, such as %s 25 or %s 23.976", imf.OptionRate, imf.OptionRate, imf.OptionRate)
	}
	base := timecode.BaseOf(l.labelRate)
	if frames := s[strings.LastIndexAny(s, ":;")+1:]; len(frames) == 3 && allDigits(frames) && base < 100 {
		return moment{}, imf.Failf("%.40q could end in frames or in milliseconds", s).Advise("write frames as two digits, or milliseconds after a full stop")
	}
	t, err := timecode.ParseAs(s, base, drop)
	return moment{asLabel, drop, t.Frames, l.labelRate}, err
}

func (l *list) parseFrames(s string) (moment, error) {
	whole, fraction := cutFraction(s)
	n, err := strconv.ParseInt(whole, 10, 64)
	switch {
	case grouped(s):
		err = errGrouped(s)
	case strings.Trim(fraction, "0") != "":
		err = imf.Failf("%.40q is not a whole number of frames", s).Advise("round it, or give the times in seconds")
	case err != nil:
		err = fmt.Errorf("%.40s: %w", s, imf.ErrOverflow)
	case !l.rate.Valid():
		err = imf.Failf("frame numbers need a frame rate, and the file states none").Advise("give it with %s, such as %s 25 or %s 23.976", imf.OptionRate, imf.OptionRate, imf.OptionRate)
	}
	return moment{notation: asFrames, n: n, rate: l.rate}, err
}

// grouped reports whether a number may have a thousands separator, as 1,500.
func grouped(s string) bool {
	whole, fraction := cutFraction(s)
	return len(fraction) == 3 && len(whole) <= 3 && !strings.HasPrefix(whole, "0")
}

func errGrouped(s string) error {
	return imf.Failf("%.40q could be thousands or a fraction", s).Advise("write the number without a thousands separator")
}

func cutFraction(s string) (whole, fraction string) {
	if i := strings.IndexAny(s, ".,"); i >= 0 {
		return s[:i], s[i+1:]
	}
	return s, ""
}

// parseClock reads [[hours:]minutes:]seconds[.fraction] to the nanosecond.
func parseClock(s string) (moment, error) {
	if form := shape(s); form != asClock && form != asFrames {
		return moment{}, imf.Failf("%.40q is not a clock time", s).Advise("write it like 00:01:30.500")
	}
	whole, fraction := cutFraction(s)
	var n int64
	first := true
	for group := range strings.SplitSeq(whole, ":") {
		v, err := strconv.ParseInt(group, 10, 40)
		if n = n*60 + v; err != nil || n >= math.MaxInt64/nanoseconds.Num {
			return moment{}, imf.Failf("the time %.40s is too large", s).Advise("check its unit")
		}
		if !first && (v > 59 || len(group) > 2) {
			return moment{}, imf.Failf("%.40q is not a clock time", s).Advise("minutes and seconds run from 00 to 59")
		}
		first = false
	}
	for i := range 9 {
		if n *= 10; i < len(fraction) {
			n += int64(fraction[i] - '0')
		}
	}
	return moment{notation: asClock, n: n, rate: nanoseconds}, nil
}

// clockText gives milliseconds as 00:01:30.500, with point before the fraction.
func clockText(ms int64, point byte) string {
	sign := ""
	if ms < 0 {
		sign, ms = "-", -ms
	}
	return fmt.Sprintf("%s%02d:%02d:%02d%c%03d", sign, ms/3600e3, ms/60e3%60, ms/1e3%60, point, ms%1e3)
}

// sum adds two counts.
func sum(a, b int64) (int64, error) {
	if s := a + b; s > a == (b > 0) {
		return s, nil
	}
	return 0, imf.ErrOverflow
}
