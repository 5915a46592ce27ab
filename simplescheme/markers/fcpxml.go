package markers

import (
	"math/big"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
)

func isFCPXML(head string) bool { return hasRoot(head, "fcpxml") }

// An fcpxml walks the clips of a Final Cut Pro project.
type fcpxml struct {
	xmlWalk
	resources    map[string]*etree.Element // by id
	holdsMarkers map[*etree.Element]bool   // the answers of hasMarkers
}

// An fcpPlace is how the parent of an element appears on the project's timeline.
type fcpPlace struct {
	view                      // the time in which the element's offset is given
	durationScale *big.Rat    // the project seconds in a second of its duration
	rate          imf.Rate    // of the timeline around it
	retimed       speedChange // if set, the view is not known
	depth         int
}

func readFCPXML(l *list) error {
	walk, err := newXMLWalk(l)
	if err != nil {
		return err
	}
	f := &fcpxml{
		xmlWalk:      walk,
		resources:    map[string]*etree.Element{},
		holdsMarkers: map[*etree.Element]bool{},
	}
	sequence, err := f.index()
	if err != nil {
		return err
	}
	rate := f.rateOf(sequence, imf.Rate{})
	start := f.time(sequence, "tcStart")
	if f.err == nil && !rate.Valid() {
		f.fail(sequence, "give its format a frameDuration", "the project has no frame rate")
	}
	if f.err != nil {
		return f.err
	}
	if err := l.setProject(rate, start); err != nil {
		return err
	}
	saysDrop := sequence.SelectAttrValue("tcFormat", "") == "DF"
	l.project.start.Drop = saysDrop && canDropFrames(l.project.start.Base)
	l.project.dropKnown = true
	top := fcpPlace{view: viewFrom(start), durationScale: big.NewRat(1, 1), rate: rate}
	f.children(sequence, top, top)
	l.sortMarks()
	return f.err
}

// index finds the resources, and the sequence of the file's one project.
func (f *fcpxml) index() (*etree.Element, error) {
	var projects []*etree.Element
	var names []string
	var search func(*etree.Element)
	search = func(parent *etree.Element) {
		for _, el := range parent.ChildElements() {
			switch {
			case parent.Tag == "resources":
				f.resources[el.SelectAttrValue("id", "")] = el
			case el.Tag == "project" && el.SelectElement("sequence") != nil:
				projects = append(projects, el)
				names = append(names, el.SelectAttrValue("name", ""))
				search(el)
			case el.Tag == "resources" || el.Tag == "library" || el.Tag == "event":
				search(el)
			}
		}
	}
	search(f.doc.Root)
	switch len(projects) {
	case 0:
		return nil, f.errorf(0, "the file has no Final Cut Pro project, so its markers are on no timeline").
			Advise("select the project and export its XML")
	case 1:
		return projects[0].SelectElement("sequence"), nil
	}
	return nil, f.errorf(0, "the file has %d projects (%s)", len(projects), quoteAll(names)).
		Advise("select one and export its XML")
}

// children walks what an element holds. Markers and clips of lane 0 stand in
// inner; clips on other lanes are only anchored to it, and stand in anchored.
func (f *fcpxml) children(parent *etree.Element, inner, anchored fcpPlace) {
	next := new(big.Rat) // a spine may leave out the offsets
	if parent.Tag == "spine" && parent.Parent().Tag == "sequence" {
		next = f.time(parent.Parent(), "tcStart")
	}
	inOrder := parent.Tag == "spine" || parent.Tag == "mc-angle"
	for _, el := range parent.ChildElements() {
		f.budget--
		if f.budget < 0 {
			f.fail(el, "break some apart", "compound clips repeat past the limit of %d elements", maxRevisits)
		}
		if f.err != nil {
			return
		}
		offset := next
		if el.SelectAttr("offset") != nil && (inOrder || f.hasMarkers(el, 0)) {
			offset = f.time(el, "offset")
		}
		switch {
		case isMarker(el):
			// A marker has the time of an anchor, but is seen only while its clip is.
			place := anchored
			place.from, place.to = inner.from, inner.to
			f.marker(el, place)
		case !f.hasMarkers(el, 0):
		case el.SelectAttrValue("lane", "0") != "0":
			f.element(el, offset, anchored)
		default:
			f.element(el, offset, inner)
		}
		if inOrder && el.Tag != "transition" {
			next = plus(offset, f.durationOf(auditionPick(el)))
			if next.Denom().BitLen() > maxTimeBits {
				f.failWith(el, errPrecision)
			}
		}
	}
}

// auditionPick returns the clip that plays for an audition, and any other element as it is.
func auditionPick(el *etree.Element) *etree.Element {
	if el.Tag == "audition" {
		for pick := range el.ChildElementsSeq() {
			return pick
		}
	}
	return el
}

// element walks a spine, an audition or a clip that begins at an offset of its parent.
func (f *fcpxml) element(el *etree.Element, offset *big.Rat, place fcpPlace) {
	place.depth++
	if place.depth > source.MaxDepth {
		f.fail(el, "break them apart", "clips are nested past the limit of %d, or one contains itself", source.MaxDepth)
		return
	}
	switch el.Tag {
	case "spine":
		if el.SelectAttrValue("lane", "0") != "0" {
			place.view = f.placed(el, place.view, place.at(offset), new(big.Rat), place.durationScale)
		}
		f.children(el, place, place)
	case "audition":
		for i, pick := range el.ChildElements() {
			if i == 0 {
				f.element(pick, offset, place)
			} else if f.hasMarkers(pick, 0) {
				f.notes.count(rule.MarkersSkipped, f.doc.Place(pick).Line,
					"clips whose markers were left out, since they are not the pick of their audition")
			}
		}
	default:
		f.clip(el, place.at(offset), place)
	}
}

// placed is [view.placed], and keeps its error as one at el.
func (f *fcpxml) placed(el *etree.Element, v view, at, start, scale *big.Rat) view {
	v, err := v.placed(at, start, scale)
	if err != nil {
		f.failWith(el, err)
	}
	return v
}

// clip walks a clip that begins at a time of the project.
func (f *fcpxml) clip(el *etree.Element, at *big.Rat, place fcpPlace) {
	anchored := place
	start := f.startOf(el, place.rate)
	scale := times(place.durationScale, f.conform(el, place.rate))
	anchored.view = f.placed(el, place.view, at, start, scale)
	inner := anchored
	if el.SelectAttr("duration") != nil {
		inner.view = inner.within(at, times(place.durationScale, f.time(el, "duration")))
	}
	// A clip's own markers and anchors are in retimed time, but not its content.
	f.retime(el, &inner)
	inner.durationScale = inner.scale
	inner.rate = f.rateOf(el, place.rate)
	f.children(el, inner, anchored)

	media := f.media(el)
	if media == nil || !f.hasMarkers(media, 0) {
		return
	}
	f.budget -= len(media.Child)
	if sequence := media.SelectElement("sequence"); sequence != nil {
		inner.rate = f.rateOf(sequence, place.rate)
		f.children(sequence, inner, inner)
	} else if multicam := media.SelectElement("multicam"); multicam != nil {
		inner.rate = f.rateOf(multicam, place.rate)
		f.angles(el, multicam, inner)
	}
}

// angles walks those angles of a multicam that a clip shows.
func (f *fcpxml) angles(clip, multicam *etree.Element, inner fcpPlace) {
	f.budget -= len(multicam.Child)
	shown := map[string]bool{}
	for _, source := range clip.SelectElements("mc-source") {
		shown[source.SelectAttrValue("angleID", "")] = source.SelectAttrValue("srcEnable", "all") != "none"
	}
	for _, angle := range multicam.SelectElements("mc-angle") {
		if shown[angle.SelectAttrValue("angleID", "")] {
			f.children(angle, inner, inner)
		} else if f.hasMarkers(angle, 0) {
			const what = "angles whose markers were left out, since their multicam clip does not show them"
			f.notes.count(rule.MarkersSkipped, f.doc.Place(angle).Line, what)
		}
	}
}
