package imp

import (
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/simplescheme"
)

// An eventCount counts events, and remembers the summary of the first.
type eventCount struct {
	count int
	first string
}

func (c *eventCount) add(e simplescheme.Event) {
	if c.count == 0 {
		c.first = e.Summary()
	}
	c.count++
}

// An unplayedTally counts the events of a document that a window does not hold whole.
type unplayedTally struct {
	window   window
	rate     imf.Rate // of the document
	from, to edge     // of the window, at that rate

	total    int // all the events
	outside  eventCount
	atEnd    eventCount // those of outside that are instants at the very end
	overhang eventCount
	cutOut   eventCount // only in frames of the followed picture that do not play
}

// newTally returns an empty tally for a document that counts at rate.
func (w window) newTally(rate imf.Rate) *unplayedTally {
	return &unplayedTally{window: w, rate: rate, from: edgeAt(w.from, rate), to: edgeAt(w.to, rate)}
}

// watch returns doc with events that fill in the tally as they are read, so that
// counting them needs no pass of its own.
func (u *unplayedTally) watch(doc *simplescheme.Document) *simplescheme.Document {
	watched := *doc
	watched.Events = func(yield func(simplescheme.Event, error) bool) {
		*u = *u.window.newTally(u.rate) // a writer may read the events again
		for e, err := range doc.All() {
			u.add(e)
			if !yield(e, err) {
				return
			}
		}
		watched.Fields = doc.Fields // complete only now
	}
	return &watched
}

// add counts an event. One without a start or an end is meant to run past the edges.
func (u *unplayedTally) add(e simplescheme.Event) {
	u.total++
	picture := u.window.picture
	switch {
	case liesOutside(e, u.from, u.to):
		u.outside.add(e)
		endIsExact := u.to.floor == u.to.ceiling
		if endIsExact && e.Start == u.to.floor && e.End == u.to.floor {
			u.atEnd.add(e)
		}
	case picture != nil && !picture.plays(e, u.rate, u.window.from):
		u.cutOut.add(e)
	case overhangs(e, u.from, u.to):
		u.overhang.add(e)
	}
}

// report warns of what was counted.
func (u *unplayedTally) report(env imf.Env) {
	w := u.window
	at := imf.Place{File: w.file}
	total := text.Count(u.total, "event")
	covers := "the composition plays"
	if w.picture != nil {
		covers = "picture file " + w.picture.name + " covers"
		u.reportCutOut(env)
	}
	warn := func(r *rule.Rule, events eventCount, how string) {
		if events.count > 0 {
			env.Report(r.At(at,
				"%s seconds %s to %s of this input, which leaves %d of %s %s outside, starting with %.80q",
				covers, w.from.FloatString(3), w.to.FloatString(3), events.count, total, how, events.first))
		}
	}
	if u.atEnd.count > 0 && u.atEnd.count == u.outside.count { // so the rate and the start are not in doubt
		finding := rule.EventsOutside.At(at,
			"no frame holds an instant at the very end of what %s: %d of %s, starting with %.80q",
			covers, u.atEnd.count, total, u.atEnd.first)
		finding.Advice = "put it on the last frame, as an export of CPL markers in pairs does"
		env.Report(finding)
	} else {
		warn(rule.EventsOutside, u.outside, "wholly")
	}
	warn(rule.EventsOverhang, u.overhang, "partly")
}

// reportCutOut tells of the events that lie only in frames which do not play.
func (u *unplayedTally) reportCutOut(env imf.Env) {
	if u.cutOut.count == 0 {
		return
	}
	kind := rule.FollowNotPlayed
	if u.cutOut.count == u.total {
		kind = rule.FollowNonePlayed
	}
	env.Report(kind.At(imf.Place{File: u.window.file},
		"this cut leaves out %d of %s, starting with %.80q, as it does not use those frames of %s",
		u.cutOut.count, text.Count(u.total, "event"), u.cutOut.first, u.window.picture.name))
}
