package imp

import (
	"cmp"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/cplmarker"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/simplescheme"
)

// maxLost is how many kinds of loss the warning names.
const maxLost = 10

// noteLost remembers the kinds of thing that an event has and markers cannot hold.
func (m *markMaker) noteLost(things []string) {
	for _, thing := range things {
		if !slices.Contains(m.lost, thing) && len(m.lost) < maxLost {
			m.lost = append(m.lost, thing)
		}
	}
}

func (m *markMaker) reportLosses(doc *simplescheme.Document) {
	if m.lossy > 0 {
		m.env.Report(rule.MarkLost.At(m.at, "markers cannot hold some details of %d of %s: %s",
			m.lossy, text.Count(m.total, "event"), strings.Join(m.lost, ", ")))
	}
	if n := len(doc.Resources); n > 0 {
		m.env.Report(rule.MarkLost.At(m.at,
			"markers cannot hold images or other files: %d left behind, the first %.100q", n, doc.Resources[0].ID))
	}
	if n := len(doc.Objects); n > 0 {
		m.env.Report(rule.MarkLost.At(m.at, "markers cannot hold objects: %d left behind", n))
	}
	warn := func(events rule.Counted[string], what string) {
		if events.Count > 0 {
			m.env.Report(rule.MarkOutside.At(m.at,
				"%s: %d of %d, the first %.80q", what, events.Count, m.total, events.First))
		}
	}
	warn(m.outside, "events outside the composition, and left out")
	warn(m.cut, "events that run past an end of the composition, and were cut there")
	warn(m.moved, "instants at the very end of the composition, and moved to its last frame")
	if m.repeated > 0 {
		m.env.Report(rule.MarkPresent.At(m.at,
			"the CPL has the markers of %s already", text.Count(m.repeated, "event")))
	}
}

// checkPairs warns if a range would not be read back as it was meant.
func (m *markMaker) checkPairs() {
	all := slices.Concat(m.present, m.made)
	slices.SortStableFunc(all, func(a, b cplmarker.Mark) int { return cmp.Compare(a.At, b.At) })
	readBack := map[markedRange]bool{}
	for i, partner := range cplmarker.Pair(all) {
		if partner != cplmarker.Alone {
			readBack[markedRange{first: all[i], last: all[partner].At}] = true
		}
	}
	wrong := slices.DeleteFunc(m.ranges, func(r markedRange) bool { return readBack[r] })
	if len(wrong) > 0 {
		first := wrong[0].first
		m.env.Report(rule.MarkAmbiguous.At(m.at,
			"%s will be read back with other ends, the first %.80q (%.40q) from frame %d",
			text.Count(len(wrong), "range"), first.Annotation, first.Label, first.At))
	}
}

func (m *markMaker) errNothing() error {
	if m.total == 0 {
		return m.at.Failf("there are no events to write as markers").
			Advise("check the input; remove %s markers takes out those of a CPL", imf.OptionTrack)
	}
	return m.at.Failf("no event lies on the composition's %s", text.Count(m.playlist.Duration, "frame")).
		Advise("check %s and %s, and for a marker list %s", imf.OptionRate, imf.OptionEntryPoint, imf.OptionStart)
}
