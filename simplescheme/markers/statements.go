package markers

import (
	"fmt"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
)

// statements are what a file says about its times, apart from the times
// themselves. A reader sets the fields that its format has, or passes free text
// to [statements.title].
type statements struct {
	times    statement[Times]
	rates    []statement[imf.Rate] // a title may name the rates of several versions
	counting statement[Counting]
	start    statement[string] // the timecode of the first frame
	ends     statement[Ends]

	endsMayBeInclusive bool // a heading hints at it
	endsOnFrames       bool // ends that are clock times name frames all the same

	secondsRate statement[imf.Rate] // of the frames that clock times name
	unitUnsaid  string              // why the unit of its numbers is only a default, if it is
}

// A statement is a value and where the file gives it.
type statement[T any] struct {
	value T
	where string
}

// state returns the statement that some text makes, which is in a place such as
// "the heading".
func state[T any](value T, place, text string) statement[T] {
	return statement[T]{value, fmt.Sprintf("%s %.60q", place, strings.Trim(text, " \n"+separators))}
}

const (
	// gap is what stands between a label and its value, also in the next cell.
	gap = `[ \t:=,;|"(_-]`

	// These stand after a rate, and before one.
	rateUnit  = `fps|n?df\b|frames? per second|(?:i|im|images|b|bilder|frames)/s\b`
	rateLabel = `\b(?:fps|(?:frame|edit|tc|timecode|project|sequence|timeline|video|bild).?rate|time.?base|` +
		`bildfrequenz|cadence|cadencia|fr.quence d.images?|de (?:fotogramas|cuadros|quadros))|フレームレート|帧率`

	// negation stands before a word such as "inclusive".
	negation = `(?:not|non|no|n[aã]o|nicht)[ _-]?`

	// maxStatedRates is more than any true title names.
	maxStatedRates = 50
)

var (
	// statedRate finds "25 fps", "Frame rate: 25", a bare NTSC rate, "1080p25" and
	// "Rate,25". Each form has one group, which is the number.
	statedRate = pattern(`(?i)(?:^|[^\d.,:]|\D[.,:])(\d{2,3}(?:[.,]\d{1,3})?) ?(?:` + rateUnit + `)` +
		`|(?:` + rateLabel + `)\)?` + gap + `+(\d{2,3}(?:[.,]\d{1,3})?)p?\b` +
		`|(?:^|[^\d.:])(23[.,]976|23[.,]98|29[.,]97|59[.,]94)p?\b` +
		`|(?:1080|2160|720)[pi] ?(24|25|30|50|60)\b` +
		`|(?:^|[\t,;|])rate` + gap + `+(24|25|30|50|60)p?\b`)

	statedInterlace = pattern(`(?i)(1080|576|480)i|interlaced`)

	// "DF" alone may be somebody's initials.
	statedNonDrop = pattern(`(?i)non.?drop|(^|[^a-z])ndf\b|drop.?frame\??` + gap + `+(no|n|false|off|0)\b`)
	statedDrop    = pattern(`(?i)drop.?frame([^s]|$)|[(\[]df[)\]]|\bdf (tc|time ?code)\b` +
		`|(\d\d|fps|ntsc|\btc|code|rate|format|mode|fcm|\bin|\bout)` + gap + `*(df|drop)\b`)

	statedStart = pattern(`(?i)(?:^|[\t,;|"])[ #]*(?:(?:sequence|timeline|file|master) )?` +
		`(?:start(?:s at|ing)?(?: ?(?:tc|time ?code))?|(?:tc|time ?code) start|first frame)` +
		gap + `+(\d\d?[:;]\d\d[:;]\d\d[:;]\d\d)\b`)

	// These find "Out points are inclusive" and "Inclusive ends". Their groups are
	// the negation, if there is one, and "in" or "ex".
	endsThenKind = pattern(`(?i)\b(?:outs?|ends?|eom)\b[^\n]{0,24}?\b(` + negation + `)?(in|ex)clusive`)
	kindThenEnds = pattern(`(?i)\b(` + negation + `)?(in|ex)clusive (?:out|end)`)
)

// title takes in a line of free text from the top of a file.
func (s *statements) title(line string) {
	const place = "the title"
	s.findRates(line, place)
	s.findCounting(line, place)
	if found := statedStart().FindStringSubmatch(line); found != nil && s.start.value == "" {
		s.start = state(found[1], place, line)
	}
	if ends := endsStatedIn(line); ends != "" && s.ends.value == "" {
		s.ends = state(ends, place, line)
	}
}

// endsStatedIn returns the kind of end that a line of free text names, or "".
func endsStatedIn(line string) Ends {
	// In "In inclusive Out exclusive", the word after Out is the one about it.
	found := endsThenKind().FindStringSubmatch(line)
	if found == nil {
		found = kindThenEnds().FindStringSubmatch(line)
	}
	if found == nil {
		return ""
	}
	isNegated := found[1] != ""
	saysInclusive := strings.EqualFold(found[2], "in")
	if saysInclusive != isNegated {
		return EndsInclusive
	}
	return EndsExclusive
}

// findRates takes in every frame rate that text names.
func (s *statements) findRates(text, place string) {
	for _, found := range statedRate().FindAllStringSubmatch(text, maxStatedRates-len(s.rates)) {
		number := strings.Replace(strings.Join(found[1:], ""), ",", ".", 1)
		rate, err := imf.ParseRate(number)
		if err != nil || !isFrameRate(rate) {
			// The comma was between two cells.
			whole, _ := cutFraction(number)
			rate, err = imf.ParseRate(whole)
		}
		if err != nil {
			continue
		}
		countsFields := timecode.BaseOf(rate) >= 50 && statedInterlace().MatchString(text)
		if countsFields {
			rate = atBase(rate, timecode.BaseOf(rate)/2)
		}
		s.rates = append(s.rates, state(rate, place, text))
	}
}

// isFrameRate reports whether a rate is whole, or a whole one slowed for NTSC.
func isFrameRate(rate imf.Rate) bool {
	base := timecode.BaseOf(rate)
	return rate.Equal(imf.Rate{Num: base, Den: 1}) || rate.Equal(slowedForNTSC(base))
}

// findCounting takes in what text says of drop-frame, unless that is known.
// Text that names both ways says nothing.
func (s *statements) findCounting(text, place string) {
	isNonDrop := statedNonDrop().MatchString(text)
	isDrop := statedDrop().MatchString(statedNonDrop().ReplaceAllString(text, "?"))
	if s.counting.value == "" && isDrop != isNonDrop {
		s.counting = state(countingOf(isDrop), place, text)
	}
}

func countingOf(drop bool) Counting {
	if drop {
		return DropFrame
	}
	return NonDropFrame
}
