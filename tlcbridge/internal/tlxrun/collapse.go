package tlxrun

import (
	"errors"
	"fmt"
	"iter"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/tlcbridge/tlx"
)

// MaxPerUnit bounds the labels of one media unit, each of which holds a run
// open. Real systems have one for each device that a signal passes through.
const MaxPerUnit = 64

// A Placed run covers the positions from Start up to End.
type Placed struct {
	Run
	Start, End int64
}

// Collapse yields the runs of the sequence that p was made from, holding only
// those that are open. It reports its notes when it reaches the end.
func (p *Plan) Collapse(labels iter.Seq2[tlx.Label, error], env imf.Env) iter.Seq2[Placed, error] {
	return func(yield func(Placed, error) bool) {
		c := collapser{Plan: p, yield: yield}
		err := c.addAll(labels)
		if err == nil {
			c.report(env)
		} else if err != errStopped {
			yield(Placed{}, err)
		}
	}
}

var errStopped = errors.New("stopped by the caller")

// A collapser places labels one by one, and yields each run when it ends.
type collapser struct {
	*Plan
	yield func(Placed, error) bool

	lanes  []lane // the open runs, one for each label of a unit
	used   int    // the lanes that the current unit has labelled
	anchor mark   // the first label of the current unit
	origin mark   // the label that PTP times are measured from

	// What is to be reported.
	lateStart    rule.Counted[imf.Place] // the position at which its count put the first label
	ignoredCount rule.Counted[imf.Place] // the count of a first label that was put at 0
	inferred     rule.Counted[imf.Place] // units whose label was inferred
	restored     rule.Counted[imf.Place] // labels whose omitted items were inferred
	unlabelled   rule.Counted[imf.Place] // units left without a label
	jumps        rule.Counted[imf.Place] // labels that were taken for a cut
	rounded      rule.Counted[imf.Place] // labels that were put on the nearest unit
}

// A lane is an open run and its place.
type lane struct {
	openRun
	start  int64 // the position of its first label
	stride int64 // the positions in one of its media units
}

// A mark is a label and its position.
type mark struct {
	label tlx.Label
	at    int64
}

func (c *collapser) addAll(labels iter.Seq2[tlx.Label, error]) error {
	for l, err := range labels {
		if err != nil {
			return err
		}
		if err := c.moveAnchor(&l); err != nil {
			return err
		}
		if err := c.add(&l); err != nil {
			return err
		}
	}
	return c.closeFrom(0)
}

// moveAnchor makes the unit of l the current one.
func (c *collapser) moveAnchor(l *tlx.Label) error {
	at, clock, err := c.position(l)
	if err != nil {
		return err
	}
	if c.used > 0 && at == c.anchor.at { // l is a further label of the current unit
		return nil
	}
	if err := c.closeFrom(c.used); err != nil {
		return err
	}
	c.anchor = mark{*l, at}
	c.used = 0
	if clock != ptpClock || l.Interval != c.origin.label.Interval {
		c.origin = c.anchor
	}
	return nil
}

// position returns where a label stands, and the clock that says so.
func (c *collapser) position(l *tlx.Label) (int64, clock, error) {
	if len(c.lanes) == 0 {
		at, err := c.firstPosition(l)
		return at, noClock, err
	}
	from := &c.anchor
	g := c.gap(&from.label, l)
	switch {
	case g.same: // no distance
	case c.sparse && g.clock == noClock:
		return 0, noClock, l.Place.
			Failf("the labels are sparse, and this one has no count or time later than that of the one before").
			Advise("sort them, or give each a TLXmediaCount")
	case c.sparse && g.clock == ptpClock:
		// Measuring each step by itself would add up their roundings.
		if whole := c.ptpGap(&c.origin.label, l); whole.clock == ptpClock {
			from, g = &c.origin, whole
		}
	case !c.sparse && (g.clock != countClock || otherSource(&from.label, l)):
		// Every unit has a label, so a clock that jumps marks a cut.
		jumpsAhead := g.clock != noClock && !g.adjacent
		if g.back || jumpsAhead {
			c.jumps.Add(l.Place)
			g.rounded = false
		}
		g.positions = c.stride(&from.label)
	}
	if g.rounded {
		c.rounded.Add(l.Place)
	}
	at, _, ok := mulDiv(from.at, 1, g.positions, 1) // a sum, checked for overflow
	return at, g.clock, overflowUnless(ok, l)
}

// firstPosition places the first label. If every unit has a label, it is at 0 whatever
// its count. Otherwise only its count can say where it is.
func (c *collapser) firstPosition(l *tlx.Label) (int64, error) {
	if c.dense {
		c.ignoredCount.AddN(l.Place, l.Count.Value)
		return 0, nil
	}
	at, _, ok := mulDiv(l.Count.Value, c.stride(l), 0, c.countStep(l))
	c.lateStart.AddN(l.Place, at)
	return at, overflowUnless(ok, l)
}

func overflowUnless(ok bool, l *tlx.Label) error {
	if ok {
		return nil
	}
	return l.Place.Failf("the position of this label: %w", imf.ErrOverflow).Advise("check its count and interval")
}

// add gives l to the next lane of the current unit.
func (c *collapser) add(l *tlx.Label) error {
	if c.used == MaxPerUnit {
		return l.Place.Failf("one media unit has more labels than the limit of %d", MaxPerUnit).
			Advise("check that the count or time advances")
	}
	i := c.used
	c.used++
	switch {
	case i == len(c.lanes):
		c.lanes = append(c.lanes, lane{})
	case c.extendLane(i, l):
		return nil
	default:
		if err := c.close(&c.lanes[i]); err != nil {
			return err
		}
	}
	run := Run{First: *l, Rate: c.unitRate(l), Length: 1, CountStep: c.countStep(l)}
	c.lanes[i] = lane{openRun: newOpenRun(run), start: c.anchor.at, stride: c.stride(l)}
	return nil
}

// extendLane adds l to the run of a lane, if that predicts it at the current unit.
func (c *collapser) extendLane(i int, l *tlx.Label) bool {
	ln := &c.lanes[i]
	distance := c.anchor.at - ln.start
	if distance%ln.stride != 0 {
		return false
	}
	n := distance / ln.stride
	skipped := n - ln.Length
	whole, ok := ln.extend(n, *l, c.sparse)
	if ok {
		c.inferred.AddN(ln.First.Place, skipped)
		c.restore(l, &whole, i == 0)
	}
	return ok
}

// restore notes a label that omitted items. Later labels are measured from whole, which
// has them.
func (c *collapser) restore(l, whole *tlx.Label, isAnchor bool) {
	if !c.sparse || l.Equal(whole) {
		return
	}
	c.restored.Add(l.Place)
	if isAnchor {
		c.anchor.label = *whole
	}
	if c.origin.at == c.anchor.at {
		c.origin = c.anchor
	}
}

func (c *collapser) closeFrom(first int) error {
	for i := first; i < len(c.lanes); i++ {
		if err := c.close(&c.lanes[i]); err != nil {
			return err
		}
	}
	c.lanes = c.lanes[:first]
	return nil
}

// close yields a run. In a sparse sequence it lasts until the current unit.
func (c *collapser) close(ln *lane) error {
	n := (c.anchor.at - ln.start) / ln.stride
	if missing := n - ln.Length; missing > 0 {
		_, err := ln.Skip(n - 1)
		// A leap second ends at a moment that the label does not give.
		if c.sparse && err == nil && !ln.First.IsLeapSecond.Value {
			c.inferred.AddN(ln.First.Place, missing)
			ln.Length = n
		} else {
			c.unlabelled.AddN(ln.First.Place, missing)
		}
	}
	if !c.yield(Placed{Run: ln.Run, Start: ln.start, End: ln.start + ln.Length*ln.stride}, nil) {
		return errStopped
	}
	return nil
}

func (c *collapser) report(env imf.Env) {
	if c.lateStart.Count > 0 {
		f := rule.TLXPlaced.At(c.lateStart.First,
			"by its media count the first label is at %d, at the rate %s, so the events start there",
			c.lateStart.Count, c.Rate)
		f.Advice = fmt.Sprintf("if that is the first frame, give add that time as %s", imf.OptionEntryPoint)
		env.Report(f)
	}
	for _, note := range []struct {
		rule.Counted[imf.Place]
		rule   *rule.Rule
		format string
	}{
		{c.ignoredCount, rule.TLXPlaced, "the first label has the media count %d; " +
			"as every unit at the rate %s has a label, it is taken for the first unit's and put at 0"},
		{c.restored, rule.TLXInferred,
			"%d labels, first here, omit items that the run before them predicts at the rate %s; those are inferred"},
		{c.inferred, rule.TLXInferred,
			"inferred the labels of %d media units at the rate %s; none is inferred after the last label"},
		{c.unlabelled, rule.TLXPlaced,
			"%d media units at the rate %s are left without a label, from the run that starts here on"},
		{c.jumps, rule.TLXPlaced, "the count or time jumps at %d labels, first here; " +
			"each was taken for a cut and put on the next unit at the rate %s"},
		{c.rounded, rule.TLXPlaced,
			"the times of %d labels, first here, are not a whole number of units apart at the rate %s"},
	} {
		if note.Count > 0 {
			env.Report(note.rule.At(note.First, note.format, note.Count, c.Rate))
		}
	}
}
