package markers

import (
	"cmp"
	"fmt"
	"iter"
	"strconv"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/simplescheme"
)

// A project is the timeline that a file states for itself. Its markers are
// given as frames since its start.
type project struct {
	rate      imf.Rate
	start     timecode.Timecode // Base is 0 if the file states none
	labelled  bool              // it has no start, and its times are timecodes
	dropKnown bool              // OTIO gives its start as a bare frame count
}

// start returns the label of time zero at the base of rate, and whether the
// options give one.
func (o Options) start(rate imf.Rate) (t timecode.Timecode, given bool, err error) {
	base := timecode.BaseOf(rate)
	switch t = o.Timeline.Start; {
	case o.Start != "":
		if t, err = timecode.Parse(o.Start, base); err != nil {
			err = fmt.Errorf("the start that was given: %w", err)
		}
		return t, true, err
	case t.Base == 0:
		return timecode.Timecode{Base: base}, false, nil
	case t.Base == base:
		return t, true, nil
	}
	// A start on a whole second has the same name at every base.
	h, m, s, f := t.Clock()
	if f*base%t.Base == 0 {
		if same, err := timecode.New(h, m, s, f*base/t.Base, base, t.Drop && base%30 == 0); err == nil {
			return same, true, nil
		}
	}
	return t, true, imf.Failf("the timeline starts at %s, which is no timecode at the rate %s", t, rate).Advise("give the timecode of its first frame with %s", imf.OptionStart)
}

// originFields keeps the label of time zero, where no composition does, so that
// a list written from the document has the timecodes that this one had.
func (l *list) originFields() simplescheme.Fields {
	if l.opt.Timeline.Rate.Valid() || l.origin.Frames == 0 && !l.origin.Drop || l.origin.Check() != nil {
		return nil
	}
	return simplescheme.Fields{{Namespace: URI, Name: "timecode", Kind: simplescheme.Group, Fields: simplescheme.Fields{
		{Name: "start", Value: l.origin.String()}, {Name: "base", Value: strconv.FormatInt(l.origin.Base, 10)},
	}}}
}

// StartOf returns the timecode that time zero had in the list that doc was read
// from, or the zero Timecode if the document does not say.
func StartOf(doc *simplescheme.Document) timecode.Timecode {
	fields := doc.Fields.In(URI).Get("timecode").Fields
	base, _ := strconv.ParseInt(fields.Get("base").Value, 10, 64)
	start, _ := timecode.Parse(fields.Get("start").Value, base)
	return start
}

// since returns the frames from start to a label. A label more than half a day
// before the start is on the next day.
func since(start timecode.Timecode, label int64) int64 {
	n, day := label-start.Frames, start.FramesPerDay()
	if n < -day/2 {
		return n + day
	}
	return n
}

// times yields every start and end that is a position, not a length.
func (l *list) times() iter.Seq2[int, *moment] {
	return func(yield func(int, *moment) bool) {
		for i := range l.marks {
			m := &l.marks[i]
			if m.start.notation != absent && !yield(m.line, &m.start) ||
				m.end.notation != absent && !m.relative && !yield(m.line, &m.end) {
				return
			}
		}
	}
}

// moveToOrigin makes every time count from time zero.
func (l *list) moveToOrigin() error {
	if l.project != nil {
		return l.moveProject()
	}
	var first moment
	var firstLine int
	for line, t := range l.times() {
		switch {
		case first.notation == absent:
			first, firstLine = *t, line
		case (t.notation == asLabel) != (first.notation == asLabel):
			return l.errorf(line, "the list mixes timecodes with other times (compare line %d)", firstLine).Advise("write them all in one way")
		case t.drop != first.drop:
			return l.errorf(line, "the list mixes drop-frame and non-drop timecodes (compare line %d)", firstLine).Advise("write ; before the frames in all of them or in none")
		}
	}
	switch first.notation {
	case asLabel:
		return l.moveLabels(first, firstLine)
	case absent:
		return nil
	}
	return l.moveElapsed(first.notation)
}

func (l *list) moveLabels(first moment, line int) error {
	start, given, err := l.opt.start(first.rate)
	if err != nil {
		return l.at(0, err)
	}
	// The start as the list would count it. From 00:00:00:00, both countings
	// name the same frames exactly.
	h, m, s, f := start.Clock()
	counted, err := timecode.New(h, m, s, f, start.Base, first.drop)
	if err == nil {
		if err := l.checkHour(counted, first.rate, since, start.String()); err != nil {
			return err
		}
	}
	switch {
	case start.Drop == first.drop:
	case start.Frames != 0:
		return l.at(line, errCounting(start, first.drop))
	case given:
		l.notes.once(rule.MarkersTimeline, fmt.Sprintf("the timecodes are %s and were counted so, although the start %s is %s",
			counting(first.drop), start, counting(start.Drop)))
	}
	start.Drop = first.drop
	for _, t := range l.times() {
		t.n = since(start, t.n)
	}
	l.origin = start
	return nil
}

func counting(drop bool) string {
	if drop {
		return "drop-frame"
	}
	return "non-drop"
}

// errCounting refuses a list and a start that count differently: the same
// label is then 3.6 seconds further on for each hour.
func errCounting(start timecode.Timecode, drop bool) error {
	h, m, s, f := start.Clock()
	fits := "that timecode"
	if t, err := timecode.New(h, m, s, f, start.Base, drop); err == nil {
		fits = startOption(t)
	}
	return imf.Failf("the timecodes are %s but the start %s is %s", counting(drop), start, counting(start.Drop)).
		Advise("if the list was counted %s from its first frame, give %s, and otherwise mend its timecodes (; before the frames means drop-frame)", counting(drop), fits)
}

// startOption gives the option for a start. It quotes a semicolon, for shells.
func startOption(t timecode.Timecode) string {
	if t.Drop {
		return fmt.Sprintf("%s %q", imf.OptionStart, t)
	}
	return fmt.Sprintf("%s %s", imf.OptionStart, t)
}

// moveElapsed deals with clock times and frame numbers. They count from time
// zero, whatever its label, unless the user gives a late start and they all lie
// around or after it: subtitles for broadcast often begin at one or ten hours.
func (l *list) moveElapsed(form notation) error {
	rate := cmp.Or(l.labelRate, milliseconds)
	start := timecode.Timecode{Base: timecode.BaseOf(rate), Drop: l.opt.Timeline.Start.Drop && !l.opt.Rate.Valid()}
	if form == asClock {
		rate, start.Drop = imf.Rate{Num: start.Base, Den: 1}, false // a label is taken at face value
	}
	if l.opt.Start == "" {
		return l.checkHour(start, rate, sameDay, "zero (clock times and frame numbers count from its first frame)")
	}
	start, err := timecode.ParseAs(l.opt.Start, start.Base, form != asClock && strings.Contains(l.opt.Start, ";"))
	if err != nil {
		return l.errorf(0, "the start that was given: %w", err)
	}
	if start.Frames < farMinutes*60*start.Base {
		return nil
	}
	earliest := moment{n: start.Frames - nearMinutes*60*start.Base, rate: rate}
	for _, t := range l.times() {
		if t.notation != form || t.compare(earliest) < 0 {
			return nil
		}
	}
	if start.Frames%start.Base != 0 && !l.labelRate.Valid() {
		return l.errorf(0, "the start %s needs a frame rate", l.opt.Start).Advise("give it with %s", imf.OptionRate)
	}
	for line, t := range l.times() {
		n, _, err := rate.Nearest(start.Frames, t.rate)
		if err != nil {
			return l.at(line, err)
		}
		t.n -= n
	}
	l.notes.once(rule.MarkersAssumed, "the times are as late as the start "+l.opt.Start+", so they were counted from it")
	return nil
}

// moveProject moves the markers by the distance between the file's own start
// and that of the options.
func (l *list) moveProject() error {
	own := l.project.start
	if own.Base == 0 && !l.project.labelled {
		return nil
	}
	start, given, err := l.opt.start(l.project.rate)
	if err != nil {
		return l.at(0, err)
	}
	if l.project.labelled {
		return l.moveLabels(moment{drop: start.Drop, rate: l.project.rate}, 0)
	}
	if !given {
		l.origin = own
		return nil
	}
	l.origin = start
	for _, drop := range [...]bool{false, true} {
		if named := (timecode.Timecode{Frames: own.Frames, Base: own.Base, Drop: drop}); (drop == own.Drop || !l.project.dropKnown) && sameFace(named, start) {
			return nil
		}
	}
	if !l.project.dropKnown {
		own.Drop = start.Drop
	}
	shift := since(start, own.Frames)
	far := max(shift, -shift) >= farMinutes*60*own.Base
	switch {
	case own.Drop != start.Drop && l.opt.Start != "" && start.Frames != 0:
		return l.at(0, errCounting(start, own.Drop))
	case l.opt.Start == "" && (far || own.Drop != start.Drop):
		return l.errorf(0, "the list's timeline starts at %s and the composition at %s", own, start).Advise("if these are the same frame, give %s", startOption(own))
	case l.opt.Start == "":
		l.notes.once(rule.MarkersTimeline, fmt.Sprintf("the list's timeline starts at %s and the composition at %s; the markers keep their timecodes", own, start))
	}
	for line, t := range l.times() {
		if t.n, err = sum(t.n, shift); err != nil {
			return l.at(line, err)
		}
	}
	return nil
}

// sameFace reports whether two labels have the same four numbers.
func sameFace(a, b timecode.Timecode) bool {
	ah, am, as, af := a.Clock()
	bh, bm, bs, bf := b.Clock()
	return ah == bh && am == bm && as == bs && af == bf
}
