package markers

import (
	"cmp"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/simplescheme"
)

// This file puts the marks of a list on the document's timeline.

// starts returns the start of each mark that has one, at rate, before it is
// made to count from time zero.
func (r *reading) starts(rate imf.Rate) ([]int64, error) {
	starts := make([]int64, 0, len(r.list.marks))
	for i := range r.list.marks {
		m := &r.list.marks[i]
		t, err := r.count(m.start, false)
		if err != nil {
			return nil, r.list.at(m.line, err)
		}
		if n, _, err := t.rate.Floor(t.n, rate); err == nil {
			starts = append(starts, n)
		}
	}
	return starts, nil
}

// position returns a start or an end as the time since time zero.
func (r *reading) position(t moment) (moment, error) {
	t, err := r.count(t, false)
	switch {
	case err != nil || t.notation == absent:
	case r.labelled:
		t.n = since(r.origin, t.n)
	case r.offset.n != 0:
		var offset int64
		if offset, _, err = r.offset.rate.Nearest(r.offset.n, t.rate); err == nil {
			t.n, err = sum(t.n, -offset)
		}
	}
	return t, err
}

// end returns the length of a mark, or the first time after it.
func (r *reading) end(m *mark) (moment, error) {
	if m.relative {
		return r.count(m.end, true)
	}
	end, err := r.position(m.end)
	if err != nil || !r.inclusive || !m.hasEnd() {
		return end, err
	}
	frame := int64(1)
	if end.notation == asClock {
		if r.opt.Ends == "" && !r.list.stated.endsOnFrames {
			return end, imf.Failf("%s names last frames, but the end is a clock time", r.shown.Ends.Detail).
				Advise("give %[1]s inclusive to add a frame to it, or %[1]s exclusive", imf.OptionEnds)
		}
		if !r.rate.Valid() {
			return end, errNoRate("inclusive ends need")
		}
		frame, _, err = r.rate.Nearest(1, end.rate)
	}
	if err == nil {
		end.n, err = sum(end.n, frame)
	}
	return end, err
}

// excessLength returns how many frames more than its end less its start a mark
// is said to last, if it has all three in frames.
func (r *reading) excessLength(m *mark) (int64, bool) {
	if m.length == nil {
		return 0, false
	}
	start, _ := r.position(m.start) // place reports a fault
	end, _ := r.position(m.end)
	return r.excessOver(m.length, start, end)
}

// excessOver is [reading.excessLength] for a start and an end that are counted.
func (r *reading) excessOver(written *moment, start, end moment) (int64, bool) {
	if written == nil {
		return 0, false
	}
	length, err := r.count(*written, true)
	isComparable := length.rate.Valid() && length.rate == start.rate && length.rate == end.rate
	if err != nil || length.notation == asClock || !isComparable || end.n < start.n {
		return 0, false
	}
	return length.n - (end.n - start.n), true
}

// place gives every mark its counts.
func (r *reading) place() error {
	r.counts = make([][2]simplescheme.Count, len(r.list.marks))
	rounded := "markers rounded to " + unitName(r.editRate)
	for i := range r.list.marks {
		m := &r.list.marks[i]
		start, startErr := r.position(m.start)
		end, endErr := r.end(m)
		if err := cmp.Or(startErr, endErr); err != nil {
			return r.list.at(m.line, err)
		}
		counts, exact, err := countsAt(r.editRate, start, end, m.relative)
		if err != nil {
			return r.list.at(m.line, err)
		}
		r.counts[i] = counts
		if !exact {
			r.notes.count(rule.MarkersRounded, m.line, rounded)
		}
		// The sign of a wrong rate, or of the other kind of end.
		if excess, ok := r.excessOver(m.length, start, end); ok && excess != 0 {
			r.notes.count(rule.MarkersDuration, m.line, "rows whose duration is not their end less their start")
		}
	}
	return nil
}

func unitName(rate imf.Rate) string {
	if rate == milliseconds {
		return "the nearest millisecond"
	}
	return "the nearest frame at " + rate.String()
}

var errBackwards = imf.Failf("the marker ends before it starts").Advise("mend the end or the duration")

// countsAt returns a start and an end at rate; relative says that end is a
// length. A range never becomes an instant by rounding.
func countsAt(rate imf.Rate, start, end moment, relative bool) (c [2]simplescheme.Count, exact bool, err error) {
	if relative && start.notation == absent {
		return c, false, imf.Failf("the marker has a duration but no start").Advise("give its end instead")
	}
	if relative && start.rate == end.rate {
		relative = false
		if end.n, err = sum(start.n, end.n); err != nil {
			return c, false, err
		}
	}
	var n [2]int64
	exact = true
	for i, t := range [...]moment{start, end} {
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
	order := end.compare(start)
	if relative {
		order = cmp.Compare(end.n, 0)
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
