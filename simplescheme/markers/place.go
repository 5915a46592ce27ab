package markers

import (
	"cmp"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// This file puts the marks of a list on the document's timeline.

// starts returns the start of each mark that has one, at rate, before it is
// made to count from time zero.
func (r *reading) starts(rate imf.Rate) ([]int64, error) {
	starts := make([]int64, 0, len(r.list.marks))
	for _, m := range r.list.marks {
		t, err := r.count(m.start.moment(), false)
		if err != nil {
			return nil, r.list.at(m.line(), err)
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
	if err != nil || t.notation == absent {
		return t, err
	}
	if r.labelled {
		t.n = since(r.origin, t.n)
		return t, nil
	}
	if r.offset.n == 0 {
		return t, nil
	}
	offset, _, err := r.offset.rate.Nearest(r.offset.n, t.rate)
	if err != nil {
		return t, err
	}
	t.n, err = sum(t.n, -offset)
	return t, err
}

// placed is [reading.position] for a start or an exclusive end that is placed at count.
// It saves reading a timecode again, where count is its position.
func (r *reading) placed(t storedTime, count smallCount) moment {
	if t.notation == asLabel && r.times == TimesTimecode && r.labelRate == r.editRate {
		return moment{notation: asLabel, n: count.n, rate: r.editRate}
	}
	position, _ := r.position(t.moment()) // place has reported any fault
	return position
}

// end returns the length of a mark, or the first time after it.
func (r *reading) end(m *entry) (moment, error) {
	if m.relative {
		return r.count(m.end.moment(), true)
	}
	end, err := r.position(m.end.moment())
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

// excessLength returns by how many frames a mark's stated length is more than its end
// minus its start. It reports false unless the mark has all three in frames.
func (r *reading) excessLength(m *entry) (int64, bool) {
	if m.check() == nil || m.relative {
		return 0, false
	}
	start, _ := r.position(m.start.moment()) // place reports a fault
	end, _ := r.position(m.end.moment())
	return r.excessOver(m.check(), start, end)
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

// place gives every mark its placement.
func (r *reading) place() error {
	r.placements = make([]placement, len(r.list.marks))
	rounded := "markers rounded to " + unitName(r.editRate)
	for i, m := range r.list.marks {
		start, err := r.position(m.start.moment())
		end := start
		isPoint := !m.relative && !m.ranged && m.end == m.start
		if err == nil && !isPoint {
			end, err = r.end(m)
		}
		if err != nil {
			return r.list.at(m.line(), err)
		}
		at, exact, err := placeAt(r.editRate, start, end, m.relative)
		if err != nil {
			return r.list.at(m.line(), err)
		}
		r.placements[i] = at
		if !exact {
			r.notes.count(rule.MarkersRounded, m.line(), rounded)
		}
		if m.check() != nil {
			r.checkLength(m, start, end)
		}
	}
	return nil
}

// checkLength warns of a mark whose end and length disagree, which is the sign of a
// wrong rate or of the other kind of end. end is as [reading.end] gives it.
func (r *reading) checkLength(m *entry, start, end moment) {
	if !m.relative {
		excess, ok := r.excessOver(m.check(), start, end)
		if ok && excess != 0 {
			r.notes.count(rule.MarkersDuration, m.line(), "rows whose duration is not their end less their start")
		}
		return
	}
	// An end that was not taken may be of either kind.
	written, err := r.position(*m.check())
	excess, ok := r.excessOver(new(m.end.moment()), start, written)
	if err == nil && ok && excess != 0 && excess != 1 {
		r.notes.count(rule.MarkersEndDiffers, m.line(), "rows whose duration was taken, though their end is another")
	}
}

func unitName(rate imf.Rate) string {
	if rate == milliseconds {
		return "the nearest millisecond"
	}
	return "the nearest frame at " + rate.String()
}

var errBackwards = imf.Failf("the marker ends before it starts").Advise("mend the end or the duration")

// placeAt returns a start and an end at rate; relative says that end is a
// length. A range never becomes an instant by rounding.
func placeAt(rate imf.Rate, start, end moment, relative bool) (at placement, exact bool, err error) {
	if relative && start.notation == absent {
		return at, false, imf.Failf("the marker has a duration but no start").Advise("give its end instead")
	}
	if relative && start.rate == end.rate {
		relative = false
		end.n, err = sum(start.n, end.n)
		if err != nil {
			return at, false, err
		}
	}
	startCount, startExact, startErr := start.nearest(rate)
	endCount, endExact, endErr := end.nearest(rate)
	if err := cmp.Or(startErr, endErr); err != nil {
		return at, false, err
	}
	at = placement{startCount, endCount}
	exact = startExact && endExact
	if !at.start.isSet() || !at.end.isSet() {
		return at, exact, nil
	}
	order := end.compare(start)
	if relative {
		order = cmp.Compare(end.n, 0)
		at.end.n, err = sum(at.start.n, at.end.n)
	}
	if order < 0 {
		return at, false, errBackwards
	}
	if err == nil && at.start.n == at.end.n && order > 0 {
		at.end.n, err = sum(at.start.n, 1)
	}
	return at, exact, err
}

// nearest returns a counted time at another rate. One that is absent stays so.
func (m moment) nearest(rate imf.Rate) (c smallCount, exact bool, err error) {
	if m.notation == absent {
		return noCount, true, nil
	}
	c.n, exact, err = m.rate.Nearest(m.n, rate)
	if err == nil && c == noCount {
		err = imf.ErrOverflow
	}
	return c, exact, err
}
