package markers

import (
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/simplescheme"
)

// maxWeight bounds the memory and the output that one list can ask for. A short
// file can ask for much, by repeating a long heading or a nested clip. The
// bound is about two million markers; a marker on every frame of a feature
// takes a tenth of it.
const (
	maxWeight    = 512 << 20
	markerWeight = 200
	extraWeight  = 32
)

// A list gathers the markers of a file, in the file's own terms, and then
// places them on one timeline.
//
// A reader hands in each time as it is written, through [list.parse], and what
// the file says about its times, through stated. No time is converted until
// [list.settle] has seen them all.
type list struct {
	src imf.Source
	opt Options
	env imf.Env

	rate    imf.Rate // of frame numbers, by the options; zero if not known
	project *project // set by formats that state their own timeline
	stated  statements
	survey  timeSurvey // of the marks' times, once they are all in

	marks     []*entry
	styles    map[timeStyle]*timeStyle // of the marks' times, each once
	weight    int
	resources []imf.Resource
	pictures  rowPictures // of a workbook
	notes     notes
}

// A mark is a marker with its times as the file gives them.
type mark struct {
	Marker
	line       int
	start, end moment
	relative   bool    // end is a length
	ranged     bool    // the file gives an end, even if that equals the start
	check      *moment // a length beside an end, or an end beside a length
}

func newList(src imf.Source, opt Options, env imf.Env) *list {
	return &list{
		src: src, opt: opt, env: env, rate: opt.rate(),
		styles: map[timeStyle]*timeStyle{}, notes: notes{file: src.Name},
	}
}

func (l *list) errorf(line int, format string, args ...any) *imf.Error {
	return imf.Place{File: l.src.Name, Line: line}.Failf(format, args...)
}

// at gives an error its line; it leaves nil as it is.
func (l *list) at(line int, err error) error {
	if err == nil {
		return nil
	}
	return l.errorf(line, "%w", err)
}

// add tidies the text of a mark and keeps it, unless the list is past its limit.
func (l *list) add(m mark) error {
	m.Colour = strings.ToLower(strings.TrimSpace(m.Colour))
	m.Kind = strings.TrimSpace(m.Kind)
	l.weight += markerWeight
	for _, p := range m.parts() {
		*p.value = l.keep(m.line, *p.value)
	}
	m.Extra = slices.DeleteFunc(m.Extra, func(x Extra) bool { return x.Value == "" })
	for i, x := range m.Extra {
		m.Extra[i] = Extra{l.keep(m.line, x.Name), l.keep(m.line, x.Value)}
		l.weight += extraWeight
	}
	if l.weight > maxWeight {
		return l.at(m.line, errTooManyMarkers())
	}
	l.marks = append(l.marks, l.newEntry(&m))
	return nil
}

func errTooManyMarkers() error {
	return imf.Failf("the markers are past the limit of %d MiB for one list", maxWeight>>20).Advise("split it")
}

// keep counts text against the list's limit, and replaces the characters that XML
// cannot hold.
func (l *list) keep(line int, s string) string {
	l.weight += len(s)
	if l.weight > maxWeight {
		return ""
	}
	if isPrintableASCII(s) {
		return s
	}
	kept := withoutControls(s)
	if kept != s {
		l.notes.count(rule.MarkersText, line, noteControls)
	}
	return kept
}

const noteControls = "texts whose control characters became spaces"

func isPrintableASCII(s string) bool {
	for _, c := range []byte(s) {
		if c < ' ' || c > '~' {
			return false
		}
	}
	return true
}

func withoutControls(s string) string {
	return strings.Map(func(r rune) rune {
		isControl := r < ' ' && r != '\t' && r != '\n' && r != '\r'
		if isControl || r == 0xfffe || r == 0xffff {
			return ' '
		}
		return r
	}, s)
}

// read settles how the list is read, and tells the caller.
func (l *list) read() (*reading, error) {
	if err := l.opt.check(); err != nil {
		return nil, err
	}
	l.survey = surveyTimes(l.marks)
	r, err := l.settle(l.opt)
	if err != nil {
		return nil, err
	}
	r.warnOfRivals()
	if len(l.marks) == 0 {
		l.notes.once(rule.MarkersNone, "the list holds no markers")
	}
	l.notes.Merge(r.notes.Tally)
	l.notes.Report(l.env)
	if l.env.OnReading != nil {
		l.env.OnReading(r.summary())
	}
	return r, nil
}

// document returns the list's markers as events.
func (l *list) document() (*simplescheme.Document, error) {
	r, err := l.read()
	if err != nil {
		return nil, err
	}
	return &simplescheme.Document{
		ID:        l.env.NewID().String(),
		EditRate:  r.editRate,
		Events:    eventsOf(l.marks, r.placements),
		Fields:    r.originFields(),
		Resources: l.resources,
	}, nil
}

// fieldBatch is how many fields are allocated at once, for the events to come.
const fieldBatch = 256

// eventsOf makes each event only as it is asked for.
func eventsOf(marks []*entry, placements []placement) iter.Seq2[simplescheme.Event, error] {
	return func(yield func(simplescheme.Event, error) bool) {
		var id []byte
		var unused simplescheme.Fields // empty, with room for more
		for i, at := range placements {
			if cap(unused) < maxFields {
				unused = make(simplescheme.Fields, 0, min(fieldBatch, maxFields*len(marks)))
			}
			marker := marks[i].marker()
			fields := marker.appendFields(unused)
			unused = fields[len(fields):]

			id = append(id[:0], "marker-"...)
			id = strconv.AppendInt(id, int64(i+1), 10)
			event := simplescheme.Event{
				ID: string(id), Start: at.start.count(), End: at.end.count(), Fields: slices.Clip(fields),
			}
			if !yield(event, nil) {
				return
			}
		}
	}
}
