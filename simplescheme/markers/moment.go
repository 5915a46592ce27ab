package markers

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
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

// A moment is a time or a length as a list gives it: either text, which a
// [reading] counts, or n units of rate where the format leaves no doubt.
type moment struct {
	notation notation
	drop     bool // the timecode is marked as drop-frame
	unit     unit // what the file says that a bare number counts
	n        int64
	rate     imf.Rate
	text     string
	column   *timeColumn // nil outside a spreadsheet
}

func (m moment) compare(o moment) int {
	if m.rate == o.rate {
		return cmp.Compare(m.n, o.n)
	}
	return m.rate.Seconds(m.n).Cmp(o.rate.Seconds(o.n))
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

// ofNumbers returns u if it is a unit that bare numbers can count, and else noUnit.
func (u unit) ofNumbers() unit {
	if u == inTimecode {
		return noUnit
	}
	return u
}

// unit returns what bare numbers count in a list of such times, if that follows.
func (t Times) unit() unit {
	switch t {
	case TimesFrames:
		return inFrames
	case TimesSeconds:
		return inSeconds
	case TimesMilliseconds:
		return inMilliseconds
	}
	return noUnit
}

// notationOf reports how s is written, without judging its values.
func notationOf(s string) notation {
	if isDotted(s) {
		return asLabel
	}
	groups, digits, fraction := 1, 0, false
	for _, c := range []byte(s) {
		switch {
		case isDigit(c):
			digits++
		case digits == 0 || fraction:
			return absent
		case c == ':' || c == ';':
			groups++
			digits = 0
		case c == '.' || c == ',':
			fraction = true
			digits = 0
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

// isDotted reports whether s is a timecode typed with full stops, as 10.00.05.12.
func isDotted(s string) bool {
	hours := len(s) - len(".00.05.12")
	if hours != 1 && hours != 2 || s[hours] != '.' {
		return false
	}
	for i, c := range []byte(s) {
		isSeparator := i >= hours && (i-hours)%3 == 0
		fits := isDigit(c)
		if isSeparator {
			fits = c == '.' || c == ':' || c == ';'
		}
		if !fits {
			return false
		}
	}
	return true
}

// lastSeparator returns the index of what stands before the frames of a timecode, or -1.
func lastSeparator(text string) int {
	i := len(text) - 1
	for i >= 0 && text[i] != ':' && text[i] != ';' && text[i] != '.' {
		i--
	}
	return i
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func allDigits(s string) bool { return s != "" && strings.Trim(s, "0123456789") == "" }

// cutUnit takes the sign and the unit off a number such as "-12.5s".
func cutUnit(s string) (rest string, u unit, negative bool) {
	s, negative = strings.CutPrefix(s, "-")
	if s == "" || isDigit(s[len(s)-1]) {
		return s, noUnit, negative
	}
	i := strings.LastIndexAny(s, "0123456789") + 1
	u = unitOf(strings.ToLower(strings.TrimSpace(s[i:])))
	if u != noUnit && notationOf(s[:i]) == asFrames {
		return s[:i], u, negative
	}
	return s, noUnit, negative
}

func unitOf(word string) unit {
	switch word {
	case "f", "fr", "frame", "frames", "framenumber", "framecount", "count", "counts", "editunits":
		return inFrames
	case "s", "sec", "secs", "second", "seconds", "sek", "sekunden", "secondes", "segundos", "secondi", "seconden":
		return inSeconds
	case "ms", "msec", "millis", "milliseconds", "millisekunden", "millisecondes", "milisegundos":
		return inMilliseconds
	case "tc", "timecode", "smpte", "hhmmssff":
		return inTimecode
	}
	return noUnit
}

// looksLikeTime reports whether s is written as a time, whatever its values.
func looksLikeTime(s string) bool {
	s, _, _ = cutUnit(s)
	return notationOf(s) != absent
}

var (
	// spacedTime has other marks than colons between its parts. [notationOf] leaves
	// such times out, since dates look the same.
	spacedTime = pattern(`^(\d\d?)(?:[ ._-]|h ?)(\d\d)(?:[ ._-]|m ?)(\d\d)(?:s|(?:[ ._-]|s ?)(\d\d)f?)?$`)

	// spelledTime has a letter after its minutes and seconds, as 8m 20s.
	spelledTime = pattern(`^(\d{1,3}) ?m(?:in)? ?(\d\d?) ?s(?:ec)?$`)

	// twelveHourTime is how a spreadsheet may show 10:00:05.
	twelveHourTime = pattern(`(?i)^(0?[1-9]|1[0-2])(:\d\d:\d\d)\s?([AP])M$`)
)

// withColons respells a time such as "10 00 05 12", "8m 20s" or "1:00:05 AM". It
// returns other text as it is.
func withColons(s string) string {
	if found := spacedTime().FindStringSubmatch(s); found != nil {
		return strings.TrimSuffix(strings.Join(found[1:], ":"), ":")
	}
	if found := spelledTime().FindStringSubmatch(s); found != nil {
		seconds, _ := strconv.Atoi(found[2])
		return fmt.Sprintf("%s:%02d", found[1], seconds)
	}
	found := twelveHourTime().FindStringSubmatch(s)
	if found == nil {
		return s
	}
	hours, _ := strconv.Atoi(found[1])
	hours %= 12
	if strings.EqualFold(found[3], "P") {
		hours += 12
	}
	return strconv.Itoa(hours) + found[2]
}

// parse takes in a timecode, a clock time or a number, which counts u unless it
// has a unit of its own. It checks only how the time is written.
func (l *list) parse(s string, u unit) (moment, error) {
	rest, _, negative := cutUnit(s)
	form := notationOf(rest)
	if form == absent {
		s = withColons(s)
		form = notationOf(s)
	}
	if form == absent || form == asLabel && negative {
		return moment{}, imf.Failf("%.40q is not a time", s).
			Advise("write a timecode (01:00:00:00), a clock time (0:01:30.500), seconds (12.5s) or frames (250f)")
	}
	return moment{notation: form, drop: strings.Contains(s, ";"), unit: u, text: s}, nil
}

// grouped reports whether a number may have a thousands separator, as 1,500.
func grouped(s string) bool {
	whole, fraction := cutFraction(s)
	return len(fraction) == 3 && len(whole) <= 3 && !strings.HasPrefix(whole, "0")
}

func errGrouped(s string) error {
	return imf.Failf("%.40q could be thousands or a fraction", s).
		Advise("write the number without a thousands separator")
}

// cutFraction splits a number at its decimal point or comma.
func cutFraction(s string) (whole, fraction string) {
	if i := strings.IndexAny(s, ".,"); i >= 0 {
		return s[:i], s[i+1:]
	}
	return s, ""
}

// parseClock reads [[hours:]minutes:]seconds[.fraction] to the nanosecond.
func parseClock(s string) (moment, error) {
	if form := notationOf(s); form != asClock && form != asFrames {
		return moment{}, imf.Failf("%.40q is not a clock time", s).Advise("write it like 00:01:30.500")
	}
	whole, fraction := cutFraction(s)
	var n int64
	first := true
	for group := range strings.SplitSeq(whole, ":") {
		v, err := strconv.ParseInt(group, 10, 40)
		n = n*60 + v
		if err != nil || n >= math.MaxInt64/nanoseconds.Num {
			return moment{}, imf.Failf("the time %.40s is too large", s).Advise("check its unit")
		}
		if !first && (v > 59 || len(group) > 2) {
			return moment{}, imf.Failf("%.40q is not a clock time", s).Advise("minutes and seconds run from 00 to 59")
		}
		first = false
	}
	const nanosecondPlaces = 9
	for i := range nanosecondPlaces {
		n *= 10
		if i < len(fraction) {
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

// sum adds two counts, unless that overflows.
func sum(a, b int64) (int64, error) {
	s := a + b
	grew, shouldGrow := s > a, b > 0
	if grew != shouldGrow {
		return 0, imf.ErrOverflow
	}
	return s, nil
}
