package imp

import (
	"cmp"
	"math"
	"math/big"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp/internal/flatten"
	"github.com/imf-tev/imf-tev/internal/cplmarker"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/simplescheme/markers"
)

// A markMaker turns events into CPL markers, and keeps count of what they lose.
type markMaker struct {
	*change
	at    imf.Place
	label string
	entry int64 // the frame of the input on which the composition starts

	present   []cplmarker.Mark       // in the CPL, and staying
	unmatched map[cplmarker.Mark]int // those of present that no event has matched
	made      []cplmarker.Mark
	ranges    []markedRange

	lost []string // what markers cannot hold: each thing once, in the order met

	outside rule.Counted[string] // events that were left out
	cut     rule.Counted[string] // events that ran past an end of the composition
	moved   rule.Counted[string] // instants that went from the very end to the last frame

	total    int // all events
	repeated int // those whose markers the CPL has already
	lossy    int // those that lose something
}

// A markedRange is a first-frame marker with the frame of its last.
type markedRange struct {
	first cplmarker.Mark
	last  int64
}

func (m *markMaker) setEntryPoint(time string) error {
	seconds, err := m.parseSpan(time, "entry point")
	if err != nil || seconds == nil {
		return err
	}
	frames, exact, err := m.playlist.EditRate.Count(seconds)
	if err != nil || !exact {
		return imf.Failf("the entry point %.40q is not on a frame at %s", time, m.playlist.EditRate).
			Advise("put it on one")
	}
	m.entry = frames
	return nil
}

// readPresent reads the markers that the CPL has, at the composition's rate.
func (m *markMaker) readPresent() error {
	m.unmatched = map[cplmarker.Mark]int{}
	for _, c := range m.p.unnamedCarriers(m.playlist).ofKind(CarrierMarkers) {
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
			m.unmatched[mark]++
		}
	}
	return nil
}

// convert returns the markers to write, and reports what became of the rest.
func (m *markMaker) convert(doc *simplescheme.Document) ([]cpl.Marker, error) {
	for e, err := range simplescheme.Rescale(doc, m.playlist.EditRate, m.env).All() {
		if err := cmp.Or(err, m.ctx.Err()); err != nil {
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

func (m *markMaker) add(e simplescheme.Event) error {
	m.total++
	if e.Start.IsSet() && e.End.IsSet() && e.End.Compare(e.Start) < 0 {
		return m.at.Failf("event %.60q ends before it starts", e.ID).Advise("mend the document")
	}
	event, lost := m.describe(e)
	if !m.setFrames(e, &event) {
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
	if event.LosesLabel(marks) {
		lost = append(lost, "further fields")
	}
	m.noteLost(lost)
	if len(lost) > 0 {
		m.lossy++
	}
	return m.write(marks)
}

// write adds the markers of one event, unless the CPL has them all.
func (m *markMaker) write(marks []cplmarker.Mark) error {
	if every(marks, func(mark cplmarker.Mark) bool { return m.unmatched[mark] != 0 }) {
		for _, mark := range marks {
			m.unmatched[mark]--
		}
		m.repeated++
		return nil
	}
	if len(marks) == 2 {
		m.ranges = append(m.ranges, markedRange{first: marks[0], last: marks[1].At})
	}
	m.made = append(m.made, marks...)
	if len(m.made) > cpl.MaxMarkers {
		return m.at.Failf("the events are past the limit of %d CPL markers", cpl.MaxMarkers).
			Advise("deliver them with add or sidecar")
	}
	return nil
}

// describe returns the parts of an event that make its label and annotation, and names the
// parts that are lost.
func (m *markMaker) describe(e simplescheme.Event) (event cplmarker.Event, lost []string) {
	marker, otherFields := markers.FromEvent(e)
	event = cplmarker.Event{Name: marker.Name, Kind: marker.Kind, Comment: marker.Comment, Override: m.label}
	for _, x := range marker.Extra {
		if !event.TakeExtra(x.Name, x.Value) {
			lost = append(lost, "further fields")
		}
	}
	if marker.Colour != "" {
		lost = append(lost, "colours")
	}
	if marker.Image != "" {
		lost = append(lost, "images")
	}
	if marker.Intended {
		lost = append(lost, "the field intended")
	}
	for _, f := range otherFields {
		if f.Namespace == markers.URI {
			lost = append(lost, "the field "+f.Name)
		} else {
			lost = append(lost, "further fields")
		}
	}
	return event, lost
}

// setFrames sets the start and end of event to the frames of e on the composition. It
// returns false if e lies wholly outside.
func (m *markMaker) setFrames(e simplescheme.Event, event *cplmarker.Event) bool {
	length := m.playlist.Duration
	start := m.frameOf(e.Start, 0)
	end := m.frameOf(e.End, length)
	event.Start = max(start, 0)
	event.End = min(end, length)
	isInstant := e.Start.IsSet() && e.Start == e.End
	switch {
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

// frameOf returns the composition's frame for a count of the input, or unset if the
// count is not set. One past 64 bits becomes the farthest frame on its side.
func (m *markMaker) frameOf(c simplescheme.Count, unset int64) int64 {
	if !c.IsSet() {
		return unset
	}
	n := c.Big()
	n.Sub(n, big.NewInt(m.entry))
	if n.IsInt64() {
		return n.Int64()
	}
	return int64(n.Sign()) * math.MaxInt64
}
