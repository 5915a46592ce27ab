package markers

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// This file follows markers through nested clips onto the timeline, for the readers
// of editors' projects: fcpxml, xmeml and otio.

// maxTimeBits bounds the terms of a time in a project, which grow as clips at
// unlike rates and speeds are nested. Real ones stay under 100.
const maxTimeBits = 512

var errPrecision = imf.Failf("a time needs more than the limit of %d bits", maxTimeBits).
	Advise("flatten the timeline's nested clips")

// A view says where a clip's own time appears on the project's timeline. All
// times are in seconds and are never changed once made.
type view struct {
	offset, scale *big.Rat // project time = offset + scale × own time; scale is positive
	from, to      *big.Rat // the project time in which the clip is seen; nil is unbounded
}

// These never change their arguments, so times can be shared.

func plus(a, b *big.Rat) *big.Rat  { return new(big.Rat).Add(a, b) }
func minus(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }
func times(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }
func over(a, b *big.Rat) *big.Rat  { return new(big.Rat).Quo(a, b) }

// viewFrom returns the view of a timeline whose own time begins at start.
func viewFrom(start *big.Rat) view {
	return view{offset: new(big.Rat).Neg(start), scale: big.NewRat(1, 1)}
}

// at returns the project time of an own time.
func (v view) at(t *big.Rat) *big.Rat { return plus(v.offset, times(v.scale, t)) }

// placed returns a view with the same bounds in which own time start falls at
// project time at.
func (v view) placed(at, start, scale *big.Rat) (view, error) {
	v.offset = minus(at, times(scale, start))
	v.scale = scale
	for _, r := range [...]*big.Rat{v.offset, v.scale} {
		if max(r.Num().BitLen(), r.Denom().BitLen()) > maxTimeBits {
			return v, errPrecision
		}
	}
	return v, nil
}

// within narrows the view to a stretch of project time.
func (v view) within(from, length *big.Rat) view {
	to := plus(from, length)
	if v.to == nil || to.Cmp(v.to) < 0 {
		v.to = to
	}
	if v.from == nil || from.Cmp(v.from) > 0 {
		v.from = from
	}
	return v
}

// shows reports whether an own time is in the part that is seen, give or take
// the rounding of a float.
func (v view) shows(t *big.Rat) bool {
	at := plus(v.at(t), big.NewRat(1, 1e6))
	return (v.from == nil || at.Cmp(v.from) >= 0) && (v.to == nil || at.Cmp(v.to) < 0)
}

// floatSlack is the part of a frame by which a stored time may miss it. Editors
// round by less than their subframe of 1/80, and that must not tip a marker into
// the frame before.
var floatSlack = big.NewRat(1, 200)

// nearestFrame counts seconds in whole frames.
func nearestFrame(rate imf.Rate, seconds *big.Rat) (int64, error) {
	halfFrame := times(rate.Seconds(1), big.NewRat(1, 2))
	n, _, err := rate.Count(plus(seconds, halfFrame))
	return n, err
}

// cut returns the part of a stretch of project time that the view shows, or false if
// there is none. A start that misses an edge by no more than slack is on that edge.
func (v view) cut(from, length, slack *big.Rat) (seenFrom, seenLength *big.Rat, ok bool) {
	to := plus(from, length)
	startsTooEarly := v.from != nil && plus(from, slack).Cmp(v.from) < 0
	if startsTooEarly {
		from = v.from
		reachesIn := minus(to, from).Cmp(slack) > 0
		if !reachesIn {
			return nil, nil, false
		}
	}
	startsTooLate := v.to != nil && plus(from, slack).Cmp(v.to) >= 0
	if startsTooLate {
		return nil, nil, false
	}
	if v.to != nil && to.Cmp(v.to) > 0 {
		to = v.to
	}
	return from, minus(to, from), true
}

// addSeen adds a marker of a project, given in the own time of v, unless it is
// on a part of its clip that the cut does not use.
func (l *list) addSeen(m mark, v view, start, length *big.Rat) error {
	if length.Sign() < 0 {
		return l.at(m.line, errBackwards)
	}
	rate := l.project.rate
	slack := times(rate.Seconds(1), floatSlack)
	from, seconds, isSeen := v.cut(v.at(start), times(v.scale, length), slack)
	if !isSeen {
		l.skipUnused(m.line)
		return nil
	}
	first, _, startErr := rate.Count(plus(from, slack))
	frames, lengthErr := nearestFrame(rate, seconds)
	if startErr != nil || lengthErr != nil {
		return l.at(m.line, imf.ErrOverflow)
	}
	if minus(from, rate.Seconds(first)).Cmp(slack) > 0 {
		l.notes.count(rule.MarkersRounded, m.line, "markers inside a frame, moved to its start")
	}
	if seconds.Sign() > 0 {
		frames = max(frames, 1) // a range never becomes an instant
	}
	m.start = moment{notation: asFrames, n: first, rate: rate}
	m.end = moment{notation: asFrames, n: frames, rate: rate}
	m.relative = true
	return l.add(m)
}

func (l *list) skipUnused(line int) {
	l.notes.count(rule.MarkersSkipped, line,
		"markers left out, since they are on a part of a clip that the cut does not use")
}

// A speedChange is one through which a marker cannot be followed; it completes
// "a clip that".
type speedChange string

const (
	frozen       speedChange = "is frozen"
	reversed     speedChange = "is reversed"
	varyingSpeed speedChange = "varies in speed"
)

// skipRetimed notes a marker that cannot be placed.
func (l *list) skipRetimed(line int, change speedChange) {
	l.notes.count(rule.MarkersSkipped, line, "markers left out, since they are inside a clip that "+string(change))
}

// sortMarks puts a project's markers, which are found clip by clip, in the
// order in which they play.
func (l *list) sortMarks() {
	slices.SortStableFunc(l.marks, func(a, b *entry) int { return cmp.Compare(a.start.n, b.start.n) })
}

// setProject states the file's own rate and its start, in seconds, if it has one.
func (l *list) setProject(rate imf.Rate, start *big.Rat) error {
	l.project = &project{rate: rate}
	if start == nil {
		return nil
	}
	n, err := nearestFrame(rate, start)
	l.project.start = timecode.Timecode{Frames: n, Base: timecode.BaseOf(rate)}
	if err := cmp.Or(err, l.project.start.Check()); err != nil {
		return l.errorf(0, "the timeline's start: %w", err)
	}
	l.project.start = l.project.start.Add(0) // which brings it within one day
	return nil
}
