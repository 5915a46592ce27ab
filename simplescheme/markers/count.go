package markers

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
)

// This file turns the text of a time into a count, as a settled reading has it.

// count returns t in units of a rate. isLength says that t is a duration.
func (r *reading) count(t moment, isLength bool) (moment, error) {
	if t.text == "" {
		return t, nil
	}
	if t.notation == asLabel && r.times == TimesTimecode && r.labelRate.Valid() {
		if n, ok := usualLabel(t.text, timecode.BaseOf(r.labelRate), r.drop); ok {
			return moment{notation: asLabel, n: n, rate: r.labelRate}, nil
		}
	}
	text, ownUnit, negative := cutUnit(t.text)
	var m moment
	var err error
	switch {
	case t.notation == asLabel:
		m, err = r.fourParts(text, isLength)
	case t.notation == asClock:
		m, err = r.clock(text, t, isLength)
	case ownUnit != noUnit:
		m, err = r.number(text, ownUnit, t, isLength)
	default:
		m, err = r.number(text, r.unitFor(t, isLength), t, isLength)
	}
	needsTimecode := !isLength && r.times == TimesTimecode
	if err == nil && needsTimecode && (m.notation != asLabel || negative) {
		err = errNotTimes(t.text, r.times)
	}
	if negative {
		m.n = -m.n
	}
	return m, t.column.explain(err)
}

func errNotTimes(text string, times Times) error {
	return imf.Failf("%.40q cannot be read as %s", text, times).Advise("mend it, or check %s", imf.OptionTimes)
}

// errNoRate completes a subject such as "frame numbers need".
func errNoRate(subject string) error {
	return imf.Failf("%.60s a frame rate, and the file states none", subject).
		Advise("give it with %[1]s, such as %[1]s 25 or %[1]s 23.976", imf.OptionRate)
}

// fourParts reads a timecode, or a clock time with a colon before its milliseconds.
func (r *reading) fourParts(text string, isLength bool) (moment, error) {
	last := lastSeparator(text)
	switch {
	case r.opt.Times == TimesClock && len(text[last+1:]) == 3:
		return parseClock(text[:last] + "." + text[last+1:])
	case r.times == TimesTimecode || isLength:
		return r.label(text, isLength)
	}
	return moment{}, errNotTimes(text, r.times)
}

// label reads a timecode of four parts. If lenient is set, it may be a label that
// drop-frame skips, such as the length 00:01:00;00; it then means the next label.
func (r *reading) label(text string, lenient bool) (moment, error) {
	if !r.labelRate.Valid() {
		return moment{}, errNoRate("the timecode " + text + " needs")
	}
	base := timecode.BaseOf(r.labelRate)
	last := lastSeparator(text)
	frames := text[last+1:]
	if len(frames) == 3 && allDigits(frames) && base < 100 {
		return moment{}, imf.Failf("%.40q could end in frames or in milliseconds", text).
			Advise("write frames as two digits, or for milliseconds give %s %s", imf.OptionTimes, TimesClock)
	}
	text = strings.ReplaceAll(text, ".", ":")
	drop := r.drop
	if r.times != TimesTimecode {
		// Beside other times, a length has only an option or its own mark to go by.
		drop = cmp.Or(r.opt.Counting, countingOf(strings.Contains(text, ";"))) == DropFrame
	}
	t, err := timecode.ParseAs(text, base, drop)
	if err == nil {
		return moment{notation: asLabel, n: t.Frames, rate: r.labelRate}, nil
	}
	_, nonDropErr := timecode.ParseAs(text, base, false)
	switch {
	case nonDropErr == nil && lenient && canDropFrames(base):
		firstKept := base / 15 // drop-frame skips two labels at 30, and four at 60
		return r.label(fmt.Sprintf("%s;%02d", text[:last], firstKept), false)
	case nonDropErr == nil:
		err = imf.Failf("%w", err).Advise("if the list is not drop-frame, give %s", imf.OptionNonDropFrame)
	case imf.Explain(err).Advice != "" && notationOf(text) == asLabel:
		err = imf.Failf("%w", err).Advise("give the list's own with %s", imf.OptionRate)
	}
	return moment{}, err
}

// usualLabel quickly counts a valid timecode with two digits in each part. It reports
// false for any other, which is left to [reading.label].
func usualLabel(text string, base int64, drop bool) (int64, bool) {
	if len(text) != len("00:00:00:00") || isDigit(text[2]) || isDigit(text[5]) || isDigit(text[8]) {
		return 0, false
	}
	part := func(i int) int64 { return int64(text[i]-'0')*10 + int64(text[i+1]-'0') }
	t, err := timecode.New(part(0), part(3), part(6), part(9), base, drop)
	return t.Frames, err == nil
}

// clock reads a time of two or three parts.
func (r *reading) clock(text string, t moment, isLength bool) (moment, error) {
	whole, fraction := cutFraction(text)
	if isLength && t.column.givenUnit(r.opt.Columns) == inFrames && fraction == "" {
		// Editors leave the hours and minutes off a length: 2:12.
		return r.label(strings.Repeat("0:", 3-strings.Count(text, ":"))+text, true)
	}
	if !isLength && r.opt.Times == TimesFrames {
		return moment{}, errNotTimes(text, r.times)
	}
	isLengthBesideLabels := isLength && r.list.survey.labels > 0
	if r.times != TimesTimecode || isLengthBesideLabels {
		return parseClock(text)
	}
	if len(fraction) == 2 && strings.Count(whole, ":") == 2 {
		return r.label(whole+":"+fraction, isLength)
	}
	clock, err := parseClock(text)
	if err != nil {
		return moment{}, err
	}
	return r.atFaceValue(clock)
}

// atFaceValue returns the timecode that has the hours, minutes and seconds of a
// clock time, and the frame nearest to its fraction.
func (r *reading) atFaceValue(clock moment) (moment, error) {
	base := timecode.BaseOf(r.labelRate)
	frames, _, err := clock.rate.Nearest(clock.n, imf.Rate{Num: base, Den: 1})
	if err != nil {
		return moment{}, err
	}
	seconds := frames / base
	return r.label(fmt.Sprintf("%02d:%02d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60, frames%base), true)
}

// unitFor returns what a number with no unit of its own counts.
func (r *reading) unitFor(t moment, isLength bool) unit {
	ofList := r.opt.Times.unit()
	if r.times == TimesTimecode && (!isLength || r.list.survey.labels == 0) {
		ofList = inTimecode
	}
	u := rankUnits(t.column.givenUnit(r.opt.Columns), ofList, t.unit.ofNumbers(), isLength)
	if u == noUnit && r.list.survey.hasFraction && !r.readsDays() && r.times != TimesTimecode {
		return inSeconds
	}
	return u
}

// rankUnits chooses among the unit that an option gives a column, that of the whole
// list, and the one that the file states. A length may differ from its list.
func rankUnits(given, ofList, stated unit, isLength bool) unit {
	if isLength {
		return cmp.Or(given, stated, ofList)
	}
	return cmp.Or(given, ofList, stated)
}

// readsDays reports whether bare numbers are fractions of a day.
func (r *reading) readsDays() bool {
	return r.list.survey.mayBeDays() && (r.opt.Times == TimesTimecode || r.opt.Times == TimesClock)
}

// number reads a number that counts u.
func (r *reading) number(text string, u unit, t moment, isLength bool) (moment, error) {
	isQuoted := t.column != nil && t.column.commas && strings.Contains(text, ",")
	mayHaveThousands := u == inFrames || u == inMilliseconds || u == inSeconds && isQuoted
	switch {
	case mayHaveThousands && grouped(text):
		return moment{}, errGrouped(text)
	case u == inFrames && isLength && t.column == nil && r.times == TimesTimecode:
		return parseFrames(text, r.labelRate) // an editor's lengths are frames of its timecode
	case u == inFrames:
		return parseFrames(text, r.rate)
	case u == inSeconds:
		return parseClock(text)
	case u == inMilliseconds:
		m, err := parseClock(text)
		m.n /= 1000
		return m, err
	case r.readsDays() && strings.HasPrefix(text, "0") && r.times == TimesTimecode:
		return r.atFaceValue(timeOfDay(text))
	case r.readsDays() && strings.HasPrefix(text, "0"):
		return timeOfDay(text), nil
	case u == inTimecode && r.times == TimesTimecode && allDigits(text) && len(text) <= 8:
		digits := strings.Repeat("0", 8-len(text)) + text // a spreadsheet drops leading zeros
		return r.label(digits[:2]+":"+digits[2:4]+":"+digits[4:6]+":"+digits[6:], isLength)
	case strings.Trim(text, "0.,") == "":
		return parseClock(text)
	}
	return moment{}, r.errNoUnit(text, t.column, isLength)
}

// errNoUnit refuses a bare number, and says how to give its unit.
func (r *reading) errNoUnit(text string, c *timeColumn, isLength bool) error {
	const units = "%[1]s frames, %[1]s seconds or %[1]s ms"
	cause := imf.Failf("%.40q could be seconds or frames", text)
	switch {
	case isLength && c != nil:
		return cause.Advise(`change the heading to "%.40s (frames)" or "%.40[1]s (seconds)", `+
			`or give %[2]s %[3]d:frames or %[3]d:seconds`,
			c.title, columnOptions[c.role], c.number)
	case r.times == TimesTimecode:
		return errNotTimes(text, r.times)
	case r.list.survey.packed > 0:
		return cause.Advise("give %[1]s timecode if it is one without colons, or "+units, imf.OptionTimes)
	}
	return cause.Advise("give "+units+", or %[1]s timecode if it is one without colons", imf.OptionTimes)
}

func parseFrames(text string, rate imf.Rate) (moment, error) {
	whole, fraction := cutFraction(text)
	n, err := strconv.ParseInt(whole, 10, 64)
	switch {
	case strings.Trim(fraction, "0") != "":
		err = imf.Failf("%.40q is not a whole number of frames", text).Advise("round it, or give the times in seconds")
	case err != nil:
		err = fmt.Errorf("%.40s: %w", text, imf.ErrOverflow)
	case !rate.Valid():
		err = errNoRate("frame numbers need")
	}
	return moment{notation: asFrames, n: n, rate: rate}, err
}

// timeOfDay reads the fraction of a number as part of a day. It takes the whole
// second if that is as near as the decimal places can say.
func timeOfDay(text string) moment {
	const secondsPerDay = 24 * 60 * 60
	_, fraction := cutFraction(text)
	m, _ := parseClock("0." + fraction + "0")
	m.n *= secondsPerDay
	// The tolerance is half a unit of the last decimal place, in nanoseconds.
	tolerance := int64(secondsPerDay * 1e3 / 2) // at dayPlaces
	for range min(len(fraction), 8) - dayPlaces {
		tolerance /= 10
	}
	second := (m.n + nanoseconds.Num/2) / nanoseconds.Num * nanoseconds.Num
	if abs(m.n-second) <= tolerance {
		m.n = second
	}
	return m
}
