package workbook

import (
	"fmt"
	"math"
	"strings"
	"time"
)

const (
	day     = 24 * time.Hour
	maxDays = 100_000 // within a time.Duration
)

// A clockFormat is a number format for a plain time, such as [h]:mm:ss.000. These
// decide frames, so they are applied here, in whole milliseconds.
type clockFormat struct {
	hourDigits int           // 0 if it has no hours
	elapsed    bool          // its first part does not wrap around
	decimals   int           // of the seconds
	step       time.Duration // the least that it shows; 0 if it is no such format
}

// The parts of a number format for a time. The groups of clockParts are the bracket
// of elapsed time, the hours, the seconds, their decimals, and AM/PM.
const (
	localePart  = `(?:\[\$-[^]]*\])?`
	clockParts  = `(\[?)(?:(hh?)\]?:)?mm?\]?(:ss?(?:\.(0{1,3}))?)?( am/pm)?`
	textSection = `(?:;@)?`
)

var (
	clockCode = pattern(`^` + localePart + clockParts + textSection + `$`)

	// decoration is a colour such as [Red], or padding.
	decoration = pattern(`\[[a-z]{3,}\d*\]|[_*].`)

	// otherSeparator stands for a colon, as in hh.mm.ss and h"h"mm"m"ss"s".
	otherSeparator = pattern(`([hm]\]?)(?:\.|"[^"\d]*")+([ms])`)
)

// plainCode takes from a number format what changes only the look of a time.
func plainCode(code string) string {
	code = strings.ToLower(strings.ReplaceAll(code, `\`, ""))
	code = decoration().ReplaceAllString(code, "")
	code = otherSeparator().ReplaceAllString(code, "$1:$2")
	return strings.TrimSuffix(code, `"s"`)
}

// parseClockFormat takes a format with AM/PM for one of 24 hours, which says the same.
func parseClockFormat(code string) clockFormat {
	found := clockCode().FindStringSubmatch(plainCode(code))
	if found == nil {
		return clockFormat{}
	}
	bracket, hours, seconds, decimals, halfDays := found[1], found[2], found[3], found[4], found[5]
	c := clockFormat{hourDigits: len(hours), elapsed: bracket != "", decimals: len(decimals)}
	switch {
	case seconds != "":
		c.step = time.Second / time.Duration(math.Pow10(c.decimals))
	case halfDays != "":
		c.step = time.Second // or 10:30 AM would pass for minutes and seconds
	case hours != "":
		c.step = time.Minute
	}
	return c
}

// show writes a count of days, and reports whether the format would hide part of it.
func (c clockFormat) show(days float64) (text string, restored bool) {
	t := time.Duration(math.Round(days*float64(day.Milliseconds()))) * time.Millisecond
	if !c.elapsed {
		t %= day
	}
	hidesHours := c.hourDigits == 0 && !c.elapsed && t >= time.Hour
	hidesFraction := t%c.step != 0
	restored = hidesHours || hidesFraction
	if restored {
		c.hourDigits = 2
		c.step = time.Millisecond
		if t%time.Second != 0 {
			c.decimals = 3
		}
	}
	text = fmt.Sprintf("%02d", t/time.Minute)
	if c.hourDigits > 0 {
		text = fmt.Sprintf("%0*d:%02d", c.hourDigits, t/time.Hour, t%time.Hour/time.Minute)
	}
	if c.step < time.Minute {
		text += fmt.Sprintf(":%02d", t%time.Minute/time.Second)
	}
	if c.decimals > 0 {
		text += fmt.Sprintf(".%03d", t%time.Second/time.Millisecond)[:1+c.decimals]
	}
	return text, restored
}
