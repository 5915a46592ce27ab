package markers

import (
	"cmp"
	"fmt"
	"math/big"
	"strings"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
)

func isFCPXML(head string) bool { return hasRoot(head, "fcpxml") }

// An fcpxml walks the clips of a Final Cut Pro project.
type fcpxml struct {
	xmlWalk
	resources map[string]*etree.Element // by id
	marked    map[*etree.Element]bool   // whether markers are inside
}

// An fcpPlace is how the parent of an element appears on the project's timeline.
type fcpPlace struct {
	view                // the time in which the element's offset is given
	pace    *big.Rat    // the project seconds in a second of its duration
	rate    imf.Rate    // of the timeline around it
	retimed speedChange // if set, the view is not known
	depth   int
}

func readFCPXML(l *list) error {
	walk, err := newXMLWalk(l)
	if err != nil {
		return err
	}
	f := &fcpxml{xmlWalk: walk, resources: map[string]*etree.Element{}, marked: map[*etree.Element]bool{}}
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
	top := fcpPlace{view: viewFrom(start), pace: big.NewRat(1, 1), rate: rate}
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

var fcpTime = pattern(`^(-?\d{1,20})(?:/(\d{1,20}))?s$`)

// time reads an attribute such as "1001/24000s"; one that is absent is 0.
func (f *fcpxml) time(el *etree.Element, attr string) *big.Rat {
	s := strings.TrimSpace(el.SelectAttrValue(attr, "0s"))
	if found := fcpTime().FindStringSubmatch(s); found != nil {
		num, _ := new(big.Int).SetString(found[1], 10)
		den, _ := new(big.Int).SetString(cmp.Or(found[2], "1"), 10)
		if den.Sign() > 0 {
			return new(big.Rat).SetFrac(num, den)
		}
	}
	f.fail(el, "write it like 5s or 1001/24000s", "%s=%.40q is not a time", attr, s)
	return new(big.Rat)
}

// rateOf returns the frame rate of an element's format, if it has one.
func (f *fcpxml) rateOf(el *etree.Element, otherwise imf.Rate) imf.Rate {
	if format := f.resources[el.SelectAttrValue("format", "-")]; format != nil {
		if d := f.time(format, "frameDuration"); d.Sign() > 0 && d.Num().IsInt64() && d.Denom().IsInt64() {
			return imf.Rate{Num: d.Denom().Int64(), Den: d.Num().Int64()}
		}
	}
	return otherwise
}

func isMarker(el *etree.Element) bool { return el.Tag == "marker" || el.Tag == "chapter-marker" }

// media returns the compound or multicam clip that an element shows, if any.
func (f *fcpxml) media(el *etree.Element) *etree.Element {
	if el.Tag != "ref-clip" && el.Tag != "mc-clip" {
		return nil
	}
	return f.resources[el.SelectAttrValue("ref", "")]
}

// hasMarkers reports whether an element is or holds a marker. Most clips have
// none, and need not be walked.
func (f *fcpxml) hasMarkers(el *etree.Element, depth int) bool {
	has, known := f.marked[el]
	if known {
		return has
	}
	if isMarker(el) || depth > source.MaxDepth { // the walk refuses what is too deep
		return true
	}
	f.marked[el] = true // so that a cycle is walked, and refused
	if media := f.media(el); media != nil {
		has = f.hasMarkers(media, depth+1)
	}
	for _, child := range el.ChildElements() {
		has = f.hasMarkers(child, depth+1) || has
	}
	f.marked[el] = has
	return has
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

func (f *fcpxml) element(el *etree.Element, offset *big.Rat, s fcpPlace) {
	s.depth++
	if s.depth > source.MaxDepth {
		f.fail(el, "break them apart", "clips are nested past the limit of %d, or one contains itself", source.MaxDepth)
		return
	}
	switch el.Tag {
	case "spine":
		if el.SelectAttrValue("lane", "0") != "0" {
			s.view = f.placed(el, s.view, s.at(offset), new(big.Rat), s.pace)
		}
		f.children(el, s, s)
	case "audition":
		for i, pick := range el.ChildElements() {
			if i == 0 {
				f.element(pick, offset, s)
			} else if f.hasMarkers(pick, 0) {
				f.notes.count(rule.MarkersSkipped, f.doc.Place(pick).Line,
					"clips whose markers were left out, since they are not the pick of their audition")
			}
		}
	default:
		f.clip(el, s.at(offset), s)
	}
}

func (f *fcpxml) placed(el *etree.Element, v view, at, start, scale *big.Rat) view {
	v, err := v.placed(at, start, scale)
	if err != nil {
		f.failWith(el, err)
	}
	return v
}

// clip walks a clip that begins at a time of the project.
func (f *fcpxml) clip(el *etree.Element, at *big.Rat, s fcpPlace) {
	anchored := s
	start := f.startOf(el, s.rate)
	scale := times(s.pace, f.conform(el, s.rate))
	anchored.view = f.placed(el, s.view, at, start, scale)
	inner := anchored
	if el.SelectAttr("duration") != nil {
		inner.view = inner.within(at, times(s.pace, f.time(el, "duration")))
	}
	// A clip's own markers and anchors are in retimed time, but not its content.
	f.retime(el, &inner)
	inner.pace = inner.scale
	inner.rate = f.rateOf(el, s.rate)
	f.children(el, inner, anchored)

	media := f.media(el)
	if media == nil || !f.hasMarkers(media, 0) {
		return
	}
	f.budget -= len(media.Child)
	if sequence := media.SelectElement("sequence"); sequence != nil {
		inner.rate = f.rateOf(sequence, s.rate)
		f.children(sequence, inner, inner)
	} else if multicam := media.SelectElement("multicam"); multicam != nil {
		inner.rate = f.rateOf(multicam, s.rate)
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

func (f *fcpxml) marker(el *etree.Element, s fcpPlace) {
	m := mark{line: f.doc.Place(el).Line}
	m.Name = el.SelectAttrValue("value", "")
	m.Comment = el.SelectAttrValue("note", "")
	if s.retimed != "" {
		f.skipRetimed(m.line, s.retimed)
		return
	}
	if done := el.SelectAttr("completed"); done != nil {
		m.Kind = "todo"
		m.Extra = []Extra{{"Completed", fmt.Sprint(done.Value == "1")}}
	}
	if el.Tag == "chapter-marker" {
		m.Kind = kindChapter
		m.Extra = []Extra{{"Poster offset", el.SelectAttrValue("posterOffset", "")}}
	}
	// Final Cut Pro's markers are points, with the duration of one frame or
	// sample of their clip. Other programs write ranges.
	start, length := f.time(el, "start"), f.time(el, "duration")
	if length.Cmp(big.NewRat(1, 23)) <= 0 {
		length.SetInt64(0)
	}
	if f.err == nil {
		f.err = f.addSeen(m, s.view, start, length)
	}
}
