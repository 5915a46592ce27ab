package imp

import (
	"cmp"
	"math"
	"math/big"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/simplescheme"
)

// A window is the part of an input that the composition plays, in seconds.
// If the input follows a picture file, it is the part that the file covers.
type window struct {
	file     string
	from, to *big.Rat
	picture  *followedPicture // nil if it follows none

	// isExcerpt says that an entry point or a duration was given, so the input
	// may well be longer than what plays.
	isExcerpt bool
}

// newWindow returns the window of a clip, which lasts left seconds unless it has a Duration.
func newWindow(file string, clip cpl.Clip, left *big.Rat, picture *followedPicture) window {
	from := cmp.Or(clip.EntryPoint, new(big.Rat))
	to := new(big.Rat).Add(from, cmp.Or(clip.Duration, left))
	isExcerpt := from.Sign() > 0 || clip.Duration != nil
	return window{file: file, from: from, to: to, picture: picture, isExcerpt: isExcerpt}
}

// An edge is a time as a count of some rate, rounded down and rounded up.
type edge struct {
	floor, ceiling simplescheme.Count
}

// edgeAt takes a time that is too large to count as the greatest count.
func edgeAt(t *big.Rat, rate imf.Rate) edge {
	n, exact, err := rate.Count(t)
	if err != nil {
		n, exact = math.MaxInt64, true
	}
	if exact || n == math.MaxInt64 {
		return edge{simplescheme.At(n), simplescheme.At(n)}
	}
	return edge{simplescheme.At(n), simplescheme.At(n + 1)}
}

// holds reports whether a summary shows that every event plays whole, which spares
// a large document a second reading.
func (w window) holds(s simplescheme.Summary) bool {
	if s.Events == 0 {
		return true
	}
	if w.picture != nil { // only the events can tell whether their frames play
		return false
	}
	from, to := edgeAt(w.from, s.EditRate), edgeAt(w.to, s.EditRate)
	endsBefore := s.FirstOpenEnd.IsSet() && s.FirstOpenEnd.Compare(from.floor) <= 0
	startsAfter := s.LastStart.IsSet() && s.LastStart.Compare(to.ceiling) >= 0
	within := s.First.Compare(from.ceiling) >= 0 && s.Last.Compare(to.ceiling) <= 0
	return within && !endsBefore && !startsAfter
}

// check warns of the events of a Simple Scheme document that do not play whole. The
// document counts at rate.
func (w window) check(src imf.Source, rate imf.Rate, env imf.Env) error {
	unplayed := w.newTally(rate)
	if _, err := simplescheme.Scan(src, unplayed.add, imf.Env{}); err != nil {
		return err
	}
	unplayed.report(env)
	return nil
}

// liesOutside reports whether no part of an event is between two edges. An instant
// on the first edge is between them, and one on the second is not.
func liesOutside(e simplescheme.Event, from, to edge) bool {
	if e.Start.IsSet() && e.Start.Compare(to.ceiling) >= 0 {
		return true
	}
	startsBefore := !e.Start.IsSet() || e.Start.Compare(from.ceiling) < 0
	return startsBefore && e.End.IsSet() && e.End.Compare(from.floor) <= 0
}

// overhangs reports whether an event has a start or an end beyond the edges.
func overhangs(e simplescheme.Event, from, to edge) bool {
	startsEarly := e.Start.IsSet() && e.Start.Compare(from.ceiling) < 0
	endsLate := e.End.IsSet() && e.End.Compare(to.ceiling) > 0
	return startsEarly || endsLate
}
