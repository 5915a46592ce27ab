package imp

import (
	"cmp"
	"math"
	"math/big"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/simplescheme"
)

// A window is the part of an input that the composition plays, in seconds.
// If the input follows a picture file, it is the part that the file covers.
type window struct {
	file     string
	from, to *big.Rat
	picture  *followedPicture // nil if it follows none
}

// newWindow returns the window of a clip, which lasts left seconds unless it has a Duration.
func newWindow(file string, clip cpl.Clip, left *big.Rat, picture *followedPicture) window {
	from := cmp.Or(clip.EntryPoint, new(big.Rat))
	to := new(big.Rat).Add(from, cmp.Or(clip.Duration, left))
	return window{file: file, from: from, to: to, picture: picture}
}

// An edge is a time as the counts on either side of it, which are equal if the
// time is itself a count.
type edge struct {
	floor, ceiling simplescheme.Count
}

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

// check warns of the events of a Simple Scheme document that do not play whole.
// An event without a start or an end is meant to run past the edges.
func (w window) check(src imf.Source, env imf.Env) error {
	doc, err := simplescheme.Read(src, imf.Env{})
	if err != nil {
		return err
	}
	return w.checkDocument(doc, env)
}

func (w window) checkDocument(doc *simplescheme.Document, env imf.Env) error {
	from, to := edgeAt(w.from, doc.EditRate), edgeAt(w.to, doc.EditRate)
	var unplayed unplayedEvents
	for e, err := range doc.All() {
		if err != nil {
			return err
		}
		unplayed.total++
		switch {
		case liesOutside(e, from, to):
			unplayed.outside.Add(e)
			if to.floor == to.ceiling && e.Start == to.floor && e.End == to.floor {
				unplayed.atEnd.Add(e)
			}
		case w.picture != nil && !w.picture.plays(e, doc.EditRate, w.from):
			unplayed.cutOut.Add(e)
		case overhangs(e, from, to):
			unplayed.overhang.Add(e)
		}
	}
	w.report(unplayed, env)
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

// unplayedEvents counts the events of a document that a window does not hold whole.
type unplayedEvents struct {
	total    int // all the events
	outside  rule.Counted[simplescheme.Event]
	atEnd    rule.Counted[simplescheme.Event] // those of outside that are instants at the very end
	overhang rule.Counted[simplescheme.Event]
	cutOut   rule.Counted[simplescheme.Event] // only in frames of the followed picture that do not play
}

func (w window) report(u unplayedEvents, env imf.Env) {
	at := imf.Place{File: w.file}
	total := text.Count(u.total, "event")
	covers := "the composition plays"
	if w.picture != nil {
		covers = "picture file " + w.picture.name + " covers"
		w.picture.reportCutOut(u.cutOut, u.total, at, env)
	}
	warn := func(r *rule.Rule, s rule.Counted[simplescheme.Event], how string) {
		if s.Count > 0 {
			env.Report(r.At(at,
				"%s seconds %s to %s of this input, which leaves %d of %s %s outside, starting with %.80q",
				covers, w.from.FloatString(3), w.to.FloatString(3), s.Count, total, how, s.First.Summary()))
		}
	}
	if u.atEnd.Count > 0 && u.atEnd.Count == u.outside.Count { // so the rate and the start are not in doubt
		finding := rule.EventsOutside.At(at,
			"no frame holds an instant at the very end of what %s: %d of %s, starting with %.80q",
			covers, u.atEnd.Count, total, u.atEnd.First.Summary())
		finding.Advice = "put it on the last frame, as an export of CPL markers in pairs does"
		env.Report(finding)
	} else {
		warn(rule.EventsOutside, u.outside, "wholly")
	}
	warn(rule.EventsOverhang, u.overhang, "partly")
}
