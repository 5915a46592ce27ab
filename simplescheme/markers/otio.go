package markers

import (
	"math/big"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// isOTIO looks only at the outermost object, so that a document which carries
// OTIO objects is not taken for a timeline.
func isOTIO(head string) bool {
	if !strings.Contains(head, `"OTIO_SCHEMA"`) {
		return false
	}
	p := otioParser{d: newOTIODecoder("", strings.NewReader(head))}
	return p.hasMember("OTIO_SCHEMA")
}

func readOTIO(l *list) error {
	w := otioWalk{list: l}
	root, err := w.openTimeline()
	if err != nil {
		return err
	}
	zero := new(big.Rat)
	if err := w.findMarkers(root, otioPlace{view: viewFrom(zero)}, zero); err != nil {
		return err
	}
	l.sortMarks()
	w.noteRecordTimes(root)
	return nil
}

// openTimeline returns the file's timeline, measured, and makes it the list's project.
func (w *otioWalk) openTimeline() (*otioItem, error) {
	root, err := parseOTIO(w.list)
	if err != nil {
		return nil, err
	}
	for root.schema == "SerializableCollection" {
		timelines := slices.DeleteFunc(root.children, func(it *otioItem) bool {
			return it.schema != "Timeline" && it.schema != "SerializableCollection"
		})
		if len(timelines) != 1 {
			return nil, w.errorf(root.line, "the collection has %d timelines", len(timelines)).
				Advise("export one by itself")
		}
		root = timelines[0]
	}
	if !slices.Contains([]string{"Timeline", "Stack", "Track"}, root.schema) {
		return nil, w.errorf(root.line, "the file is not an OpenTimelineIO timeline").
			Advise("export the timeline that the markers are on")
	}
	rate := root.start.rate
	if !rate.Valid() {
		root.findOnlyRate(&rate)
	}
	if !rate.Valid() {
		rate = w.rate
	}
	if !rate.Valid() {
		return nil, w.errorf(root.line, "the timeline states no single frame rate").
			Advise("give it with %s, such as %s 25", imf.OptionRate, imf.OptionRate)
	}
	if err := w.setProject(rate, root.start.seconds); err != nil {
		return nil, err
	}
	_, err = w.measure(root)
	return root, err
}

// noteRecordTimes tells the list, after a walk, if the times are timecodes, as they
// were in the EDL that the timeline was made from.
func (w *otioWalk) noteRecordTimes(root *otioItem) {
	if w.recordTimes && root.start.seconds == nil {
		w.project.labelled = true
	}
}

// keepsRecordTime reports whether an item is a track of OTIO's EDL adapter, which
// does not trim with a track's range: it keeps the first record timecode there,
// negated.
func (it *otioItem) keepsRecordTime() bool {
	return it.schema == "Track" && it.plays.start.seconds.Sign() < 0
}

var mixedRates = imf.Rate{Num: -1}

// findOnlyRate sets only to the rate of all the items' ranges, if they have just one.
func (it *otioItem) findOnlyRate(only *imf.Rate) {
	see := func(r *otioRange) {
		switch {
		case r == nil || r.length.seconds.Sign() == 0 && r.start.seconds.Sign() == 0:
		case *only == imf.Rate{}:
			*only = r.start.rate
		case !only.Equal(r.start.rate):
			*only = mixedRates
		}
	}
	see(it.trimmed)
	for _, m := range it.markers {
		see(m.marked)
	}
	for _, child := range it.children {
		child.findOnlyRate(only)
	}
}

// An otioWalk is the state of a walk through a timeline.
type otioWalk struct {
	*list
	recordTimes bool // a track was met for which keepsRecordTime holds
}

// An otioPlace is how an item appears on the timeline, and what its children inherit.
type otioPlace struct {
	view
	retimed     speedChange // if set, the view is not known
	fromResolve bool
	fromEDL     bool // project time is record timecode
}

// measure gives every item the range of its own time that plays, and returns
// the time that it takes in a track.
func (w *otioWalk) measure(it *otioItem) (*big.Rat, error) {
	total := new(big.Rat)
	for _, child := range it.children {
		length, err := w.measure(child)
		switch {
		case err != nil:
			return nil, err
		case it.schema == "Track":
			total = plus(total, length)
		case length.Cmp(total) > 0:
			total = length
		}
		if total.Denom().BitLen() > maxTimeBits {
			return nil, w.at(child.line, errPrecision)
		}
	}
	switch {
	case it.trimmed != nil && it.schema != "Transition":
		it.plays = it.trimmed
	case it.schema != "Clip":
		it.plays = &otioRange{otioTime{seconds: new(big.Rat)}, otioTime{seconds: total}}
	case it.available != nil:
		it.plays, it.trimmed = it.available, it.available
	default:
		return nil, w.errorf(it.line,
			"the clip has neither a source_range nor an available_range, so what follows it cannot be placed").
			Advise("export the timeline again")
	}
	return it.plays.length.seconds, nil
}

// findMarkers adds the markers of an item and of all that it holds. The item begins
// at a position in its parent's time.
func (w *otioWalk) findMarkers(it *otioItem, parent otioPlace, position *big.Rat) error {
	if len(it.markers) == 0 && len(it.children) == 0 {
		return nil
	}
	own, err := w.placeOf(it, parent, position)
	if err != nil {
		return w.at(it.line, err)
	}
	retimedByResolve := own.fromResolve && own.retimed == "" && it.schema == "Clip" && own.scale.Cmp(parent.scale) != 0
	w.marks = slices.Grow(w.marks, len(it.markers))
	for i, m := range it.markers {
		place := own
		if retimedByResolve {
			place.view = w.resolveView(it, m, own.view, parent.scale)
		}
		if err := w.marker(m, place); err != nil {
			return err
		}
		it.markers[i] = nil // so that it is not held twice
	}
	position = new(big.Rat)
	for _, child := range it.children {
		if err := w.findMarkers(child, own, position); err != nil {
			return err
		}
		if it.schema == "Track" {
			position = plus(position, child.plays.length.seconds)
		}
	}
	return nil
}

// placeOf returns how the own time of an item appears on the timeline.
func (w *otioWalk) placeOf(it *otioItem, parent otioPlace, position *big.Rat) (own otioPlace, err error) {
	own = parent
	own.fromResolve = parent.fromResolve || it.fromResolve
	scale := parent.scale
	for _, effect := range it.effects {
		switch {
		case effect.speed == nil && effect.schema != "TimeEffect": // it leaves time alone
		case effect.speed == nil:
			own.retimed = varyingSpeed
		case effect.speed.Sign() == 0:
			own.retimed = frozen
		case effect.speed.Sign() < 0:
			own.retimed = reversed
		case scale.Denom().BitLen()+scale.Num().BitLen() >= 2*maxTimeBits:
			return own, errPrecision
		default:
			scale = over(scale, effect.speed)
		}
	}
	at := parent.at(position)
	if own.view, err = parent.placed(at, it.plays.start.seconds, scale); err != nil {
		return own, err
	}
	if it.keepsRecordTime() {
		own.fromEDL, w.recordTimes = true, true
	} else if it.trimmed != nil {
		own.view = own.within(at, times(parent.scale, it.plays.length.seconds))
	}
	return own, nil
}

// resolveView returns the view for a marker of a clip whose speed DaVinci Resolve
// has changed. OTIO defines a marker's time as one of the media, whose view is source.
// Resolve counts it in frames of the retimed clip, which have the parent's scale. That
// is only inferred from its exports, so there is a warning if both readings fit.
func (w *otioWalk) resolveView(clip *otioItem, m *otioMarker, source view, parentScale *big.Rat) view {
	t := m.marked.start.seconds
	zero := new(big.Rat)
	first := zero // the media's first frame
	if clip.available != nil {
		first = clip.available.start.seconds
	}
	// Media with a timecode may be stretched from its first frame, which then
	// keeps its time or is zero, or from midnight.
	for _, origin := range [...]struct{ media, retimed *big.Rat }{{first, first}, {first, zero}, {zero, zero}} {
		retimed, err := source.placed(source.at(origin.media), origin.retimed, parentScale)
		if err != nil || !retimed.shows(t) {
			continue
		}
		if source.shows(t) && retimed.at(t).Cmp(source.at(t)) != 0 {
			w.notes.count(rule.MarkersAssumed, m.line,
				"markers on clips that Resolve retimed, taken to count retimed frames and not frames of the media")
		}
		return retimed
	}
	if source.shows(t) {
		w.notes.count(rule.MarkersAssumed, m.line,
			"markers on clips that Resolve retimed, taken to count frames of the media, "+
				"as they miss the clip otherwise")
	}
	return source
}

func (w *otioWalk) marker(m *otioMarker, own otioPlace) error {
	placed := mark{Marker: m.Marker, line: m.line}
	start, length := m.marked.start.seconds, m.marked.length.seconds
	// OTIO's EDL adapter stores a LOC line's record time as if it were a time of
	// the clip.
	isLocator := m.fromEDL && own.fromEDL && own.from != nil
	if isLocator && own.from.Cmp(start) <= 0 && start.Cmp(own.to) < 0 {
		w.notes.count(rule.MarkersAssumed, m.line,
			"markers from an EDL's LOC lines, whose times were taken as record times "+
				"and not as times of their clips")
		return w.addSeen(placed, viewFrom(new(big.Rat)), start, length)
	}
	if own.retimed != "" {
		w.skipRetimed(m.line, own.retimed)
		return nil
	}
	return w.addSeen(placed, own.view, start, length)
}
