package cpl

import (
	"cmp"
	"math/big"
	"slices"
	"strconv"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/internal/timebase"
	"github.com/imf-tev/imf-tev/internal/xmldoc"
)

// MaxMarkers is the most markers that [Playlist.Mark] writes, so that the CPL can
// be read again.
const MaxMarkers = 100_000

// MarkOptions adjust [Playlist.Mark].
type MarkOptions struct {
	// Replace takes out the markers that are there. The TrackId stays.
	Replace bool
}

// Mark adds markers to the marker track, which it makes if there is none. Each
// Offset counts the composition's edit units from its start, and must be less
// than its Duration.
func (p *Playlist) Mark(markers []Marker, opt MarkOptions, env imf.Env) (*Track, error) {
	if err := p.checkSegments(); err != nil {
		return nil, err
	}
	bySegment, err := p.markersBySegment(markers)
	if err != nil {
		return nil, err
	}
	m := &marking{edit: p.edit(env)}
	if tracks := p.tracksOf(Markers); len(tracks) > 0 {
		m.track = tracks[0].ID
	} else {
		m.track = m.newID()
	}
	for i, added := range bySegment {
		if err := m.markSegment(i, added, opt); err != nil {
			return nil, err
		}
	}
	if err := m.commit(); err != nil {
		return nil, err
	}
	return p.track(m.track), nil
}

// A timedMarker is a marker at a time in seconds from the composition's start.
type timedMarker struct {
	Marker
	time *big.Rat
}

func byTime(a, b timedMarker) int { return a.time.Cmp(b.time) }

// markersBySegment returns the markers of each Segment in order of time.
func (p *Playlist) markersBySegment(markers []Marker) ([][]timedMarker, error) {
	if len(markers) > MaxMarkers {
		return nil, p.errTooManyMarkers()
	}
	markers = slices.Clone(markers)
	slices.SortStableFunc(markers, func(a, b Marker) int { return cmp.Compare(a.Offset, b.Offset) })
	bySegment := make([][]timedMarker, len(p.Segments))
	segment := 0
	for _, m := range markers {
		if m.Offset < 0 || m.Offset >= p.Duration {
			return nil, p.tree.file().Failf("marker %.60q at %d is outside the composition", m.Label, m.Offset).
				Advise("give it an Offset from 0 to %d", p.Duration-1)
		}
		time := p.EditRate.Seconds(m.Offset)
		for time.Cmp(p.Segments[segment].end()) >= 0 {
			segment++
		}
		bySegment[segment] = append(bySegment[segment], timedMarker{m, time})
	}
	return bySegment, nil
}

func (p *Playlist) errTooManyMarkers() error {
	return p.tree.file().Failf("the CPL would be past the limit of %d markers", MaxMarkers).
		Advise("deliver the events with add or sidecar")
}

// A marking is an edit of the marker track.
type marking struct {
	*edit
	track     imf.ID
	rewritten int // how many markers playedMarkers has returned
}

func (m *marking) markSegment(i int, added []timedMarker, opt MarkOptions) error {
	s := m.tree.segments[i]
	old := slices.DeleteFunc(slices.Clone(s.sequences), func(q *sequence) bool { return q.element.kind() != Markers })
	if len(old) > 0 && !opt.Replace {
		if m.insert(old[0].resources, added) {
			return nil
		}
		kept, err := m.playedMarkers(old[0])
		if err != nil {
			return err
		}
		old = old[:1]
		added = append(kept, added...)
		slices.SortStableFunc(added, byTime)
	}
	el, err := m.newMarkerSequence(i, added)
	if err != nil {
		return err
	}
	if len(old) == 0 {
		m.xml.InsertBefore(s.list.ChildElements()[0], el) // the schema wants it first
		return nil
	}
	m.xml.Replace(old[0].el, el)
	for _, q := range old[1:] {
		m.xml.Remove(q.el)
	}
	return nil
}

// insert puts markers into the Resources that play their times, each after those
// that it follows. If one has no such Resource, it changes nothing and reports false.
func (m *marking) insert(resources []Resource, added []timedMarker) (done bool) {
	var siblings, elements []*etree.Element
	var children []*etree.Element // of the current Resource
	passed := 0                   // its markers that come before the next new one
	for _, a := range added {
		for len(resources) > 0 && a.time.Cmp(resources[0].end()) >= 0 {
			resources = resources[1:]
			children, passed = nil, 0
		}
		if len(resources) == 0 {
			return false
		}
		r := &resources[0]
		offset, exact, err := r.EditRate.Count(new(big.Rat).Sub(a.time, r.Start))
		offset += r.EntryPoint
		if err != nil || !exact || r.RepeatCount > 1 || offset >= r.IntrinsicDuration {
			return false
		}
		if children == nil {
			children = r.el.ChildElements()
		}
		for passed < len(r.Markers) && r.Markers[passed].Offset <= offset {
			passed++
		}
		// Markers are the last children of a Resource.
		firstMarker := len(children) - len(r.Markers)
		siblings = append(siblings, children[max(firstMarker+passed-1, 0)])
		elements = append(elements, newMarker(r.el.Space, a.Marker, offset))
	}
	for i, el := range elements {
		m.xml.InsertAfter(siblings[i], el)
	}
	return true
}

// end returns the time in seconds at which the last repeat of the Resource ends.
func (r *Resource) end() *big.Rat { return new(big.Rat).Add(r.Start, r.Duration) }

// playedMarkers returns the markers of a Sequence as they play, one for each repeat.
func (m *marking) playedMarkers(q *sequence) ([]timedMarker, error) {
	var played []timedMarker
	end := m.p.Segments[q.segment].end()
	silent := 0
	for _, r := range q.resources {
		for _, marker := range r.Markers {
			time, plays := r.timeOf(marker)
			if !plays || time.Cmp(end) > 0 {
				silent++
				continue
			}
			for repeat := int64(0); repeat < r.RepeatCount && time.Cmp(end) <= 0; repeat++ {
				m.rewritten++
				if m.rewritten > MaxMarkers {
					return nil, m.p.errTooManyMarkers()
				}
				played = append(played, timedMarker{marker, time})
				time = new(big.Rat).Add(time, r.EditRate.Seconds(r.SourceDuration))
			}
		}
	}
	m.note(rule.CPLMarkersRewritten, m.tree.doc.Place(q.el),
		"the marker Resources of Segment %d had no place for a new marker and became one, without %s that never played",
		q.segment+1, text.Count(silent, "marker"))
	return played, nil
}

// timeOf returns when a marker of the Resource first plays, if it does. One may
// stand at the very end of a Resource that plays to its end.
func (r *Resource) timeOf(m Marker) (seconds *big.Rat, plays bool) {
	into := m.Offset - r.EntryPoint
	atEnd := into == r.SourceDuration && m.Offset == r.IntrinsicDuration
	plays = r.SourceDuration > 0 && into >= 0 && (into < r.SourceDuration || atEnd)
	return new(big.Rat).Add(r.Start, r.EditRate.Seconds(into)), plays
}

// newMarkerSequence makes one Resource as long as a Segment. It counts the
// composition's edit units, or finer ones if the Segment or a marker needs them.
func (m *marking) newMarkerSequence(segment int, markers []timedMarker) (*etree.Element, error) {
	s := m.p.Segments[segment]
	parent := m.tree.segments[segment].list
	rate, length, err := m.p.markerRate(s, markers)
	if err != nil {
		return nil, m.tree.doc.Place(parent).Failf("no edit rate holds the markers of Segment %d: %w", segment+1, err).
			Advise("check the rates and durations")
	}
	cpl, xsi := parent.Space, unusedPrefix("xsi", parent)
	resource := element(cpl, "Resource",
		leaf(cpl, "Id", m.newID().String()),
		leaf(cpl, "EditRate", rate.Spaced()),
		numberLeaf(cpl, "IntrinsicDuration", length))
	resource.CreateAttr(xsi+":type", element(cpl, typeMarker).FullTag())
	for _, marker := range markers {
		offset, _, _ := rate.Count(new(big.Rat).Sub(marker.time, s.Start))
		// Photon fails an Offset equal to IntrinsicDuration, which an older marker may have.
		resource.AddChild(newMarker(cpl, marker.Marker, min(offset, length-1)))
	}
	el := element(cpl, "MarkerSequence",
		leaf(cpl, "Id", m.newID().String()),
		leaf(cpl, "TrackId", m.track.String()),
		element(cpl, "ResourceList", resource))
	xmldoc.Declare(el, parent, xsi, namespaceXSI)
	return el, nil
}

// markerRate returns the lowest multiple of the composition's rate at which a Segment
// and its markers are whole counts, and the Segment's length at that rate.
func (p *Playlist) markerRate(s Segment, markers []timedMarker) (rate imf.Rate, length int64, err error) {
	rate, fits := timebase.Refine(p.EditRate, s.Duration)
	for _, marker := range markers {
		if fits {
			rate, fits = timebase.Refine(rate, new(big.Rat).Sub(marker.time, s.Start))
		}
	}
	if !fits {
		return rate, 0, imf.ErrOverflow
	}
	length, _, err = rate.Count(s.Duration)
	return rate, length, err
}

func newMarker(cpl string, m Marker, offset int64) *etree.Element {
	el := element(cpl, "Marker")
	if m.Annotation != "" {
		el.AddChild(leaf(cpl, "Annotation", m.Annotation))
	}
	label := leaf(cpl, "Label", m.Label)
	if m.Scope != "" {
		label.CreateAttr("scope", m.Scope)
	}
	el.AddChild(label)
	el.AddChild(numberLeaf(cpl, "Offset", offset))
	return el
}

func numberLeaf(prefix, name string, n int64) *etree.Element {
	return leaf(prefix, name, strconv.FormatInt(n, 10))
}
