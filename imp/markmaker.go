package imp

import (
	"cmp"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp/internal/flatten"
	"github.com/imf-tev/imf-tev/internal/cplmarker"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/simplescheme/markers"
)

// A markMaker turns events into CPL markers, and keeps count of what they lose.
type markMaker struct {
	*change
	at    imf.Place
	label string
	entry int64 // the frame of the input on which the composition starts

	present []cplmarker.Mark       // in the CPL, and staying
	unused  map[cplmarker.Mark]int // those of present that no event has matched
	made    []cplmarker.Mark
	ranges  []markedRange

	lost                   []string // each thing once, in the order met
	outside, cut, moved    rule.Counted[string]
	total, repeated, lossy int
}

// A markedRange is a first-frame marker with the frame of its last.
type markedRange struct {
	first cplmarker.Mark
	last  int64
}

func (m *markMaker) setEntryPoint(time string) error {
	seconds, err := m.span(time, "entry point")
	if err != nil || seconds == nil {
		return err
	}
	frames, exact, err := m.playlist.EditRate.Count(seconds)
	if err != nil || !exact {
		return imf.Failf("the entry point %.40q is not on a frame at %s", time, m.playlist.EditRate).Advise("put it on one")
	}
	m.entry = frames
	return nil
}

func (m *markMaker) readPresent() error {
	m.unused = map[cplmarker.Mark]int{}
	for _, c := range m.p.carriersOf(m.playlist).ofKind(CarrierMarkers) {
		doc, err := m.p.carrierEvents(m.ctx, m.playlist, c, EventsOptions{}, imf.Env{})
		if err != nil {
			return err
		}
		for e, err := range simplescheme.Rescale(doc, m.playlist.EditRate, imf.Env{}).All() {
			if err != nil {
				return err
			}
			if len(m.present) > cpl.MaxMarkers {
				return c.place().Failf("the CPL plays more than the limit of %d markers", cpl.MaxMarkers).
					Advise("take them out with %s", imf.OptionReplace)
			}
			mark := flatten.MarkOf(e)
			m.present = append(m.present, mark)
			m.unused[mark]++
		}
	}
	return nil
}

// convert returns the markers to write, and reports what became of the rest.
func (m *markMaker) convert(doc *simplescheme.Document) ([]cpl.Marker, error) {
	for e, err := range simplescheme.Rescale(doc, m.playlist.EditRate, m.env).All() {
		if err = cmp.Or(err, m.ctx.Err()); err != nil {
			return nil, err
		}
		if err := m.add(e); err != nil {
			return nil, err
		}
	}
	if len(m.made) == 0 && m.repeated == 0 {
		return nil, m.errNothing()
	}
	m.reportLosses(doc)
	m.checkPairs()
	return m.markers(), nil
}

func (m *markMaker) markers() []cpl.Marker {
	made := make([]cpl.Marker, len(m.made))
	for i, mark := range m.made {
		made[i] = cpl.Marker{Label: mark.Label, Scope: mark.Scope, Annotation: mark.Annotation, Offset: mark.At}
	}
	return made
}

func (m *markMaker) errNothing() error {
	if m.total == 0 {
		return m.at.Failf("there are no events to write as markers").
			Advise("check the input; remove %s markers takes out those of a CPL", imf.OptionTrack)
	}
	return m.at.Failf("no event lies on the composition's %s", text.Count(m.playlist.Duration, "frame")).
		Advise("check %s and %s, and for a marker list %s", imf.OptionRate, imf.OptionEntryPoint, imf.OptionStart)
}

func (m *markMaker) add(e simplescheme.Event) error {
	m.total++
	if e.Start.IsSet() && e.End.IsSet() && e.End.Compare(e.Start) < 0 {
		return m.at.Failf("event %.60q ends before it starts", e.ID).Advise("mend the document")
	}
	event, lost := m.describe(e)
	if !m.place(e, &event) {
		m.outside.Add(e.Summary())
		return nil
	}
	marks := cplmarker.Marks(event)
	if len(marks) == 1 && event.End > event.Start+1 {
		lost = append(lost, "the lengths of ranges whose label has no last frame")
	}
	if event.Comment != "" && event.Comment != marks[0].Annotation {
		lost = append(lost, "comments")
	}
	isLabel := func(mark cplmarker.Mark) bool { return strings.EqualFold(mark.Label, event.Label) }
	if m.label == "" && event.Label != "" && event.Label != event.Name && !slices.ContainsFunc(marks, isLabel) {
		lost = append(lost, "further fields")
	}
	m.lose(lost...)
	if len(lost) > 0 {
		m.lossy++
	}
	return m.write(marks)
}

// write adds the markers of one event, unless the CPL has them all.
func (m *markMaker) write(marks []cplmarker.Mark) error {
	if !slices.ContainsFunc(marks, func(mark cplmarker.Mark) bool { return m.unused[mark] == 0 }) {
		for _, mark := range marks {
			m.unused[mark]--
		}
		m.repeated++
		return nil
	}
	if len(marks) == 2 {
		m.ranges = append(m.ranges, markedRange{marks[0], marks[1].At})
	}
	m.made = append(m.made, marks...)
	if len(m.made) > cpl.MaxMarkers {
		return m.at.Failf("the events are past the limit of %d CPL markers", cpl.MaxMarkers).
			Advise("deliver them with add or sidecar")
	}
	return nil
}

// describe returns what labels and annotates an event, and what else it has.
func (m *markMaker) describe(e simplescheme.Event) (event cplmarker.Event, lost []string) {
	marker, own := markers.FromFields(e.Fields)
	if !own {
		marker.Name, marker.Kind = e.Summary(), e.Fields.Get("kind").Value
	}
	event = cplmarker.Event{Name: marker.Name, Kind: marker.Kind, Comment: marker.Comment, Override: m.label}
	for _, x := range marker.Extra {
		switch {
		case x.Name == flatten.ExtraScope && text.IsURI(x.Value):
			event.Scope = x.Value
		case x.Name == flatten.ExtraLabel:
			event.Label = x.Value
		default:
			lost = append(lost, "further fields")
		}
	}
	if event.Scope != "" {
		event.Label = cmp.Or(event.Label, event.Name)
	}
	for _, f := range e.Fields {
		switch {
		case f.Namespace != markers.URI:
			if own || f.Kind != simplescheme.Text || f.Value != marker.Name && f.Value != marker.Kind {
				lost = append(lost, "further fields")
			}
		case f.Name == "image" || f.Name == "colour":
			lost = append(lost, f.Name+"s")
		case !slices.Contains([]string{"name", "comment", "kind", "extra"}, f.Name):
			lost = append(lost, "the field "+f.Name)
		}
	}
	return event, lost
}

// place gives an event its frames on the composition, if it has any.
func (m *markMaker) place(e simplescheme.Event, event *cplmarker.Event) bool {
	length := m.playlist.Duration
	frame := func(c simplescheme.Count, absent int64) int64 {
		if !c.IsSet() {
			return absent
		}
		n := c.Big()
		if n.Sub(n, big.NewInt(m.entry)).IsInt64() {
			return n.Int64()
		}
		return int64(n.Sign()) * math.MaxInt64
	}
	start, end := frame(e.Start, 0), frame(e.End, length)
	event.Start, event.End = max(start, 0), min(end, length)
	switch isInstant := e.Start.IsSet() && e.Start == e.End; {
	case isInstant && start == length:
		event.Start, event.End = length-1, length-1
		m.moved.Add(e.Summary())
	case isInstant:
		return 0 <= start && start < length
	case event.Start >= event.End:
		return false
	case event.Start != start || event.End != end:
		m.cut.Add(e.Summary())
	}
	return true
}

func (m *markMaker) lose(things ...string) {
	for _, thing := range things {
		if !slices.Contains(m.lost, thing) && len(m.lost) < 10 {
			m.lost = append(m.lost, thing)
		}
	}
}

func (m *markMaker) reportLosses(doc *simplescheme.Document) {
	if m.lossy > 0 {
		m.env.Report(rule.MarkLost.At(m.at, "%d of %s have what markers cannot hold: %s",
			m.lossy, text.Count(m.total, "event"), strings.Join(m.lost, ", ")))
	}
	if n := len(doc.Resources); n > 0 {
		m.env.Report(rule.MarkLost.At(m.at, "markers cannot hold images or other files: %d left behind, the first %.100q",
			n, doc.Resources[0].ID))
	}
	if n := len(doc.Objects); n > 0 {
		m.env.Report(rule.MarkLost.At(m.at, "markers cannot hold objects: %d left behind", n))
	}
	warn := func(events rule.Counted[string], what string) {
		if events.Count > 0 {
			m.env.Report(rule.MarkOutside.At(m.at, "%s: %d of %d, the first %.80q", what, events.Count, m.total, events.First))
		}
	}
	warn(m.outside, "events outside the composition, and left out")
	warn(m.cut, "events that run past an end of the composition, and were cut there")
	warn(m.moved, "instants at the very end of the composition, and moved to its last frame")
	if m.repeated > 0 {
		m.env.Report(rule.MarkPresent.At(m.at, "the CPL has the markers of %s already", text.Count(m.repeated, "event")))
	}
}

// checkPairs warns if a range would not be read back as it was meant.
func (m *markMaker) checkPairs() {
	all := slices.Concat(m.present, m.made)
	slices.SortStableFunc(all, func(a, b cplmarker.Mark) int { return cmp.Compare(a.At, b.At) })
	readBack := map[markedRange]bool{}
	for i, partner := range cplmarker.Pair(all) {
		if partner != cplmarker.Alone {
			readBack[markedRange{all[i], all[partner].At}] = true
		}
	}
	wrong := slices.DeleteFunc(m.ranges, func(r markedRange) bool { return readBack[r] })
	if len(wrong) > 0 {
		first := wrong[0].first
		m.env.Report(rule.MarkAmbiguous.At(m.at, "%s will be read back with other ends, the first %.80q (%.40q) from frame %d",
			text.Count(len(wrong), "range"), first.Annotation, first.Label, first.At))
	}
}
