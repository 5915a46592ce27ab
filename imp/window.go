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
	picture  *followed // nil if it follows none
}

func newWindow(file string, clip cpl.Clip, left *big.Rat, picture *followed) window {
	from := cmp.Or(clip.EntryPoint, new(big.Rat))
	return window{file, from, new(big.Rat).Add(from, cmp.Or(clip.Duration, left)), picture}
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

// holds reports whether a document's counts are all strictly inside the window
// or at its start, which spares a large document a second reading.
func (w window) holds(s simplescheme.Summary) bool {
	if s.Events == 0 || w.picture != nil {
		return s.Events == 0
	}
	from, to := edgeAt(w.from, s.EditRate), edgeAt(w.to, s.EditRate)
	overBefore := s.FirstOpenEnd.IsSet() && s.FirstOpenEnd.Compare(from.floor) <= 0
	return !overBefore && s.First.Compare(from.ceiling) >= 0 && s.Last.Compare(to.ceiling) < 0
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
	var outside, atEnd, overhang, cutOut rule.Counted[simplescheme.Event]
	total := 0
	for e, err := range doc.All() {
		if err != nil {
			return err
		}
		total++
		early := e.Start.IsSet() && e.Start.Compare(from.ceiling) < 0
		switch {
		case e.Start == to.floor && e.End == to.floor && to.floor == to.ceiling:
			atEnd.Add(e)
			outside.Add(e)
		case e.Start.IsSet() && e.Start.Compare(to.ceiling) >= 0,
			e.End.IsSet() && e.End.Compare(from.floor) <= 0 && (early || !e.Start.IsSet()):
			outside.Add(e)
		case w.picture != nil && !w.picture.plays(e, doc.EditRate, w.from):
			cutOut.Add(e)
		case early, e.End.IsSet() && e.End.Compare(to.ceiling) > 0:
			overhang.Add(e)
		}
	}
	covers := "the composition plays"
	if w.picture != nil {
		covers = "picture file " + w.picture.name + " covers"
		w.picture.reportCutOut(cutOut, total, imf.Place{File: w.file}, env)
	}
	warn := func(r *rule.Rule, s rule.Counted[simplescheme.Event], how string) {
		if s.Count > 0 {
			env.Report(r.At(imf.Place{File: w.file}, "%s seconds %s to %s of this input, which leaves %d of %s %s outside, starting with %.80q",
				covers, w.from.FloatString(3), w.to.FloatString(3), s.Count, text.Count(total, "event"), how, s.First.Summary()))
		}
	}
	if atEnd.Count > 0 && atEnd.Count == outside.Count { // so the rate and the start are not in doubt
		finding := rule.EventsOutside.At(imf.Place{File: w.file},
			"no frame holds an instant at the very end of what %s: %d of %s, starting with %.80q",
			covers, atEnd.Count, text.Count(total, "event"), atEnd.First.Summary())
		finding.Advice = "put it on the last frame, as an export of CPL markers in pairs does"
		env.Report(finding)
	} else {
		warn(rule.EventsOutside, outside, "wholly")
	}
	warn(rule.EventsOverhang, overhang, "partly")
	return nil
}
