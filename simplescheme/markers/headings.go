package markers

import (
	"slices"
	"strings"
	"unicode"
)

// A role is what a column means.
type role int

const (
	roleStart role = iota
	roleEnd
	roleDuration
	roleName
	roleComment
	roleImage
	roleColour
	roleKind
	roleIntended
	roleCount

	noRole    = roleCount
	timeRoles = roleDuration + 1 // how many are times; they come first
)

func (r role) isTime() bool { return r < timeRoles }

// vocabulary has each role's headings, squashed, best first. The heading of a
// time may have a unit before or after it, and for a start the unit may stand
// alone. The best end is the one that stands here in the same place as the start.
var vocabulary = [roleCount][]string{
	roleStart: {
		"recordin", "recin", "timelinein", "start", "in", "inpoint", "markin", "begin",
		"starts", "first", "from", "som", "position", "offset", "timestamp", "",
	},
	roleEnd: {
		"recordout", "recout", "timelineout", "end", "out", "outpoint", "markout", "stop",
		"ends", "last", "to", "finish",
	},
	roleDuration: {"duration", "recordduration", "length", "dur"},
	roleName: {
		"name", "title", "label", "summary", "issue", "text",
		"marker", "chapter", "event", "segment", "scene", "cue",
	},
	roleComment:  {"comment", "comments", "description", "notes", "note", "remarks", "details"},
	roleImage:    {"image", "imagefile", "thumbnail", "still", "screenshot", "poster", "picture"},
	roleColour:   {"colour", "color"},
	roleKind:     {"kind", "type", "category"},
	roleIntended: {intendedField, "intentional", "intendedfault"},
}

// subjects may come before any heading, as in "Chapter Start".
var subjects = []string{"marker", kindChapter, "event", "segment", "scene", "cue", "break"}

// extraPrefix marks a column of further fields whose own name would be taken
// for one of the vocabulary.
const extraPrefix = "Extra: "

// squash reduces "Start Time (s)" to "starttimeseconds".
func squash(heading string) string {
	isGap := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	words := strings.FieldsFunc(strings.ToLower(heading), isGap)
	if n := len(words); n > 1 && words[n-1] == "s" {
		words[n-1] = "seconds"
	}
	return strings.Join(words, "")
}

// cutSuffix takes off s the first of the suffixes that it has.
func cutSuffix(s string, suffixes ...string) (string, bool) {
	for _, suffix := range suffixes {
		if rest, ok := strings.CutSuffix(s, suffix); ok {
			return rest, true
		}
	}
	return s, false
}

func cutInclusive(s string) (string, bool) { return cutSuffix(s, "inclusive", "incl") }

// withoutRemark takes off a time's heading what does not change its sense, as in
// "Starts at", "In (25 fps)" and "End (hh:mm:ss)".
func withoutRemark(s string) string {
	if rest, ok := strings.CutSuffix(s, "fps"); ok {
		return strings.TrimRight(rest, "0123456789")
	}
	s, _ = cutSuffix(s, "at", "hhmmssmmm", "hhmmsssss", "hhmmssms", "hhmmss", "hmmss", "mmss")
	return s
}

// qualifier reads what a time's heading has besides the word for its role.
func qualifier(s string) (unit, bool) {
	switch s {
	case "", "time":
		return noUnit, true
	case "timecodehhmmssff", "tchhmmssff":
		return inTimecode, true
	}
	for _, prefix := range [...]string{"", "time", "in", "timein"} {
		// A lone letter is too likely to be the end of another word.
		if rest, ok := strings.CutPrefix(s, prefix); ok && len(rest) > 1 && unitOf(rest) != noUnit {
			return unitOf(rest), true
		}
	}
	return noUnit, false
}

// A heading is what the text at the top of a column says.
type heading struct {
	role role
	word int // in the vocabulary
	unit unit
	rank int // lower is better
}

// text returns the heading's word of the vocabulary.
func (h heading) text() string { return vocabulary[h.role][h.word] }

// maxHeading is longer than any heading that we know.
const maxHeading = 64

// recognise looks up a heading, which may begin with one of the subjects.
func recognise(text string) (heading, bool) {
	if len(text) < len("in") || len(text) > maxHeading || strings.HasPrefix(text, extraPrefix) {
		return heading{}, false
	}
	s, _ := cutInclusive(squash(text))
	if h, ok := lookUp(s); ok {
		return h, true
	}
	for i, subject := range subjects {
		rest, hasSubject := strings.CutPrefix(s, subject)
		if !hasSubject {
			continue
		}
		h, known := lookUp(rest)
		h.rank += 1 + i
		isCount := h.role == roleStart && h.unit == inFrames && h.text() == "" // such as "Scene Count"
		return h, known && !isCount
	}
	return heading{}, false
}

// lookUp finds a squashed heading in the vocabulary.
func lookUp(s string) (best heading, found bool) {
	asTime := withoutRemark(s)
	for r, words := range vocabulary {
		for i, word := range words {
			u, ok := noUnit, s == word
			if role(r).isTime() {
				u, ok = timeHeading(asTime, word)
			}
			if !ok {
				continue
			}
			h := rated(role(r), i, u)
			if !found || h.rank < best.rank {
				best, found = h, true
			}
		}
	}
	return best, found
}

// timeHeading reports whether a squashed heading is a word with a [qualifier].
func timeHeading(s, word string) (unit, bool) {
	before, after, ok := strings.Cut(s, word)
	if !ok || s == "" {
		return noUnit, false
	}
	u, ok := qualifier(before + after)
	// Alone, these are as likely parts of somebody's name.
	mayBePerson := u == noUnit && (word == "first" || word == "last")
	return u, ok && !mayBePerson
}

// rated ranks a heading by its word, then by its unit: a timecode, or else the
// most exact. It leaves room below each rank for the subjects.
func rated(r role, word int, u unit) heading {
	place := word
	if vocabulary[r][word] == "" && u == inTimecode {
		// Beside a Timecode, a Timestamp or a Position is seldom about the timeline.
		place = slices.Index(vocabulary[roleStart], "first")
	}
	units := int(inTimecode) + 1
	unitPlace := int(u+1) % units // inTimecode first, and then the others in their order
	rank := (place*units + unitPlace) * (len(subjects) + 1)
	return heading{role: r, word: word, unit: u, rank: rank}
}

// endsHeaded returns the kind of end that the heading of a column of ends names, or "".
func endsHeaded(text string) Ends {
	h, known := recognise(text)
	_, saysInclusive := cutInclusive(squash(text))
	switch {
	case notExclusiveRemark().MatchString(text):
		return EndsInclusive
	case exclusiveRemark().MatchString(text):
		return EndsExclusive
	case saysInclusive, known && h.text() == "last", lastFrameRemark().MatchString(text):
		return EndsInclusive
	}
	return ""
}

// theEnd stands before "included" or "excluded" if that is said of the end, and not
// of something else, as in "End (handles included)".
const theEnd = `([(\[,]|\b(end|out|frame|tc|timecode|time|point|is))\W*`

// notExclusiveRemark is part of a heading such as "End (not exclusive)".
var notExclusiveRemark = pattern(`(?i)(^|\PL)` + negation + `excl(usive|uded)?\b`)

// exclusiveRemark is part of a heading such as "End (excl.)" or "End (not included)".
var exclusiveRemark = pattern(`(?i)\bexcl(usive)?\b|` + theEnd + `excluded\b|(^|\PL)` + negation + `in[ck]l`)

// lastFrameRemark is part of a heading such as "End (last frame)" or "Fin incluse".
var lastFrameRemark = pattern(`(?i)[(\[]\s*(last frame|derni.re image|letztes bild)\s*[)\]]` +
	`|` + theEnd + `included\W*$` +
	`|\b(inkl|inklusive|inclus|incluse|incluid[oa]|inclus[oa])\W*$`)

// maxScored is how many cells of a row are looked at to tell what the row is. It
// keeps the search quick in a very wide sheet.
const maxScored = 256

// How much a row looks like headings.
const (
	notHeadings  = iota // it has no start column
	startHeading        // it has that alone
	severalHeadings
)

// headingScore says how much a row looks like headings.
func headingScore(row []string) int {
	var has [roleCount]bool
	for _, cell := range row[:min(len(row), maxScored)] {
		if form := notationOf(cell); form == asLabel || form == asClock {
			return notHeadings // a caption such as "Start,10:00:00:00"
		}
		if h, ok := recognise(cell); ok {
			has[h.role] = true
		}
	}
	switch {
	case !has[roleStart]:
		return notHeadings
	case slices.Contains(has[roleStart+1:], true):
		return severalHeadings
	}
	return startHeading
}
