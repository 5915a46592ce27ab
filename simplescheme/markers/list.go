package markers

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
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
type list struct {
	src imf.Source
	opt Options
	env imf.Env

	rate      imf.Rate // of frame numbers; zero if not known
	labelRate imf.Rate // of timecodes; zero if not known
	project   *project // set by formats that state their own timeline

	origin    timecode.Timecode // the label of time zero, once that is settled
	marks     []mark
	weight    int
	resources []imf.Resource
	notes     notes
}

// A mark is a marker with its times as the file gives them.
type mark struct {
	Marker
	line       int
	start, end moment
	relative   bool // end is a length
}

func newList(src imf.Source, opt Options, env imf.Env) *list {
	return &list{notes: notes{file: src.Name}, src: src, opt: opt, env: env, rate: opt.rate(), labelRate: opt.labelRate()}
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

func (l *list) add(m mark) error {
	m.Colour, m.Kind = strings.ToLower(strings.TrimSpace(m.Colour)), strings.TrimSpace(m.Kind)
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
		return l.errorf(m.line, "the markers are past the limit of %d MiB for one list", maxWeight>>20).Advise("split it")
	}
	if len(l.marks) == cap(l.marks) {
		l.marks = slices.Grow(l.marks, len(l.marks)) // append would copy them five times
	}
	l.marks = append(l.marks, m)
	return nil
}

// keep weighs text and rids it of the characters that XML cannot hold.
func (l *list) keep(line int, s string) string {
	if l.weight += len(s); l.weight > maxWeight {
		return ""
	}
	kept := withoutControls(s)
	if kept != s {
		l.notes.count(rule.MarkersText, line, noteControls)
	}
	return kept
}

const noteControls = "texts whose control characters became spaces"

func withoutControls(s string) string {
	return strings.Map(func(r rune) rune {
		if r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xfffe || r == 0xffff {
			return ' '
		}
		return r
	}, s)
}

func (l *list) document() (*simplescheme.Document, error) {
	rate, err := l.editRate()
	if err == nil {
		err = l.moveToOrigin()
	}
	if err != nil {
		return nil, err
	}
	marks := l.marks
	counts := make([][2]simplescheme.Count, len(marks))
	rounded := "markers rounded to " + unitName(rate)
	for i, m := range marks {
		var exact bool
		if counts[i], exact, err = m.counts(rate); err != nil {
			return nil, l.at(m.line, err)
		}
		if !exact {
			l.notes.count(rule.MarkersRounded, m.line, rounded)
		}
	}
	if len(marks) == 0 {
		l.notes.once(rule.MarkersNone, "the list holds no markers")
	}
	l.notes.Report(l.env)
	return &simplescheme.Document{
		ID: l.env.NewID().String(), EditRate: rate, Resources: l.resources, Fields: l.originFields(),
		Events: func(yield func(simplescheme.Event, error) bool) {
			for i, c := range counts {
				e := simplescheme.Event{ID: "marker-" + strconv.Itoa(i+1), Start: c[0], End: c[1], Fields: marks[i].Fields()}
				if !yield(e, nil) {
					return
				}
			}
		},
	}, nil
}

func unitName(rate imf.Rate) string {
	if rate == milliseconds {
		return "the nearest millisecond"
	}
	return "the nearest frame at " + rate.String()
}

// editRate chooses the rate of the document.
func (l *list) editRate() (imf.Rate, error) {
	composition := l.opt.Timeline.Rate
	switch p := l.project; {
	case l.opt.Rate.Valid():
		if composition.Valid() && !l.rate.MultipleOf(composition) && !composition.MultipleOf(l.rate) {
			l.notes.once(rule.MarkersTimeline, fmt.Sprintf(
				"the list is read at %s and the composition runs at %s, so markers keep their times in seconds and not their frame numbers", l.rate, composition))
		}
		return l.rate, nil
	case p == nil || composition.MultipleOf(p.rate):
		return cmp.Or(l.rate, milliseconds), nil
	case !composition.Valid() || p.rate.MultipleOf(composition):
		return p.rate, nil
	default:
		// Such a master was either sped up frame for frame or converted in
		// real time, and nothing in the package says which.
		frames := "export them from a timeline at that rate"
		if timecode.BaseOf(p.rate) == timecode.BaseOf(composition) {
			frames = "convert the list to csv and use that"
		}
		return imf.Rate{}, l.errorf(0, "the list runs at %s and the composition at %s", p.rate, composition).Advise("to keep the markers' times in seconds give %s %s, or to keep their frame numbers %s", imf.OptionRate, composition, frames)
	}
}

var errBackwards = imf.Failf("the marker ends before it starts").Advise("mend the end or the duration")

// counts returns the mark's start and end at rate. A range never becomes an
// instant by rounding.
func (m mark) counts(rate imf.Rate) (c [2]simplescheme.Count, exact bool, err error) {
	if m.relative && m.start.notation == absent {
		return c, false, imf.Failf("the marker has a duration but no start").Advise("give its end instead")
	}
	if m.relative && m.start.rate == m.end.rate {
		m.relative = false
		if m.end.n, err = sum(m.start.n, m.end.n); err != nil {
			return c, false, err
		}
	}
	var n [2]int64
	exact = true
	for i, t := range [...]moment{m.start, m.end} {
		if t.notation == absent {
			continue
		}
		var ok bool
		if n[i], ok, err = t.rate.Nearest(t.n, rate); err != nil {
			return c, false, err
		}
		c[i], exact = simplescheme.At(n[i]), exact && ok
	}
	if !c[0].IsSet() || !c[1].IsSet() {
		return c, exact, nil
	}
	order := m.end.compare(m.start)
	if m.relative {
		order = cmp.Compare(m.end.n, 0)
		n[1], err = sum(n[0], n[1])
	}
	if order < 0 {
		return c, false, errBackwards
	}
	if err == nil && n[0] == n[1] && order > 0 {
		n[1], err = sum(n[0], 1)
	}
	c[1] = simplescheme.At(n[1])
	return c, exact, err
}

func (m moment) compare(o moment) int {
	if m.rate == o.rate {
		return cmp.Compare(m.n, o.n)
	}
	return m.rate.Seconds(m.n).Cmp(o.rate.Seconds(o.n))
}

// rate returns the frame rate that the options give, or zero.
func (o Options) rate() imf.Rate {
	for _, r := range [...]imf.Rate{o.Rate, o.Timeline.Rate} {
		if r.Valid() {
			return r
		}
	}
	return imf.Rate{}
}

// labelRate returns the rate at which timecodes advance. It is not the frame
// rate where, say, a composition at 59.94 is labelled at base 30.
func (o Options) labelRate() imf.Rate {
	start := o.Timeline.Start
	if o.Rate.Valid() || start.Base == 0 || start.Base == timecode.BaseOf(o.Timeline.Rate) {
		return o.rate()
	}
	start.Frames++
	frame, err := o.Timeline.Seconds(start)
	if err != nil {
		return o.rate()
	}
	return imf.Rate{Num: frame.Denom().Int64(), Den: frame.Num().Int64()}
}
