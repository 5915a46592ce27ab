package markers

import (
	"cmp"
	"math/big"
	"strings"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
	"github.com/imf-tev/imf-tev/internal/xmldoc"
	"github.com/imf-tev/imf-tev/internal/xmlscan"
)

func isXMEML(head string) bool {
	root, ok := xmlscan.Root([]byte(head))
	return ok && root.Local == "xmeml"
}

// An xmeml walks a sequence of Final Cut Pro 7's XML, which Premiere and Resolve
// write too. It keeps the first error.
type xmeml struct {
	*list
	doc       *xmldoc.Document
	sequences map[string]*etree.Element // by id; a later use gives only that
	sightings []*sighting
	seen      map[sightingKey]*sighting
	budget    int
	err       error
}

// A nesting is how a sequence or a clip appears on the project's timeline.
type nesting struct {
	view
	rate    imf.Rate    // of its frame numbers
	retimed speedChange // if set, the view is not known
	paced   bool        // it plays at another steady speed
	depth   int
}

func readXMEML(l *list) error {
	doc, err := xmldoc.Parse(l.src, l.env)
	if err != nil {
		return err
	}
	x := &xmeml{list: l, doc: doc, seen: map[sightingKey]*sighting{}, budget: maxRevisits + len(doc.Text)/4}
	top, err := x.topSequence()
	if err != nil {
		return err
	}
	rate := x.rateOf(top, x.rateOf(top.SelectElement("timecode"), imf.Rate{}))
	if !rate.Valid() {
		x.fail(top, "give it a rate with a timebase", "the sequence has no frame rate")
	}
	if x.err != nil {
		return x.err
	}
	if err := x.setTimeline(top.SelectElement("timecode"), rate); err != nil {
		return err
	}
	x.sequence(top, nesting{view: viewFrom(new(big.Rat)), rate: rate})
	if x.err != nil {
		return x.err
	}
	return x.addSightings()
}

func (x *xmeml) fail(el *etree.Element, advice, format string, args ...any) {
	if x.err == nil {
		x.err = x.doc.Place(el).Failf(format, args...).Advise("%s", advice)
	}
}

// spend counts work, and reports whether the walk may go on.
func (x *xmeml) spend(el *etree.Element, steps int) bool {
	x.budget -= steps
	if x.budget < 0 {
		x.fail(el, "flatten some", "nested sequences repeat past the limit of %d elements", maxRevisits)
	}
	return x.err == nil
}

// topSequence indexes the sequences, and returns the one that is in no other.
func (x *xmeml) topSequence() (*etree.Element, error) {
	all := descendants(x.doc.Root, "sequence")
	x.sequences = map[string]*etree.Element{}
	for _, el := range all {
		id := el.SelectAttrValue("id", "")
		if id != "" && !isReference(el) && x.sequences[id] == nil {
			x.sequences[id] = el
		}
	}
	passed := map[*etree.Element]bool{}
	for _, el := range all {
		if el.Parent().Tag == "clipitem" {
			passed[x.resolve(el)] = true
		}
	}
	var tops []*etree.Element
	var names []string
	for _, el := range all {
		el = x.resolve(el)
		if !passed[el] {
			tops, names = append(tops, el), append(names, childText(el, "name"))
		}
		passed[el] = true
	}
	const advice = "select one sequence and export its XML"
	switch len(tops) {
	case 0:
		return nil, x.errorf(0, "the file has no sequence that stands on its own, so its markers are on no timeline").
			Advise(advice)
	case 1:
		return tops[0], nil
	}
	return nil, x.errorf(0, "the file has %d sequences (%s)", len(tops), quoteAll(names)).Advise(advice)
}

func isReference(sequence *etree.Element) bool {
	return sequence.SelectElement("media") == nil && sequence.SelectElement("marker") == nil
}

// resolve returns the sequence that an element is, or names by its id.
func (x *xmeml) resolve(sequence *etree.Element) *etree.Element {
	if isReference(sequence) {
		return cmp.Or(x.sequences[sequence.SelectAttrValue("id", "")], sequence)
	}
	return sequence
}

// rateOf returns the rate of an element, if it has one.
func (x *xmeml) rateOf(el *etree.Element, otherwise imf.Rate) imf.Rate {
	text := childText(el, "rate", "timebase")
	if text == "" || text == "0" {
		return otherwise
	}
	rate, err := imf.ParseRate(text)
	if err != nil || rate.Compare(imf.Rate{Num: 1e6, Den: 1}) > 0 {
		x.fail(el, "write it like 25", "%.40q is not a timebase", text)
		return otherwise
	}
	if rate.Den == 1 && isTrue(childText(el, "rate", "ntsc")) {
		return imf.Rate{Num: rate.Num * 1000, Den: 1001}
	}
	return rate
}

func isTrue(text string) bool { return strings.EqualFold(text, "true") || text == "1" }

var xmemlNumber = pattern(`^-?\d{1,15}(\.\d{0,20})?$`)

// number returns the number in a child of el, or nil if there is none.
func (x *xmeml) number(el *etree.Element, tag string) *big.Rat {
	text := childText(el, tag)
	if text == "" {
		return nil
	}
	if !xmemlNumber().MatchString(text) {
		x.fail(el.SelectElement(tag), "write it like 250", "%s %.40q is not a number", tag, text)
		return nil
	}
	n, _ := new(big.Rat).SetString(text)
	return n
}

// time returns a frame number as seconds, or nil if it is absent or -1.
func (x *xmeml) time(el *etree.Element, tag string, rate imf.Rate) *big.Rat {
	frames := x.number(el, tag)
	if frames == nil || frames.Cmp(big.NewRat(-1, 1)) == 0 {
		return nil
	}
	return times(frames, rate.Seconds(1))
}

// setTimeline states the sequence's rate, and the start in its timecode element.
func (x *xmeml) setTimeline(el *etree.Element, rate imf.Rate) error {
	label, base := childText(el, "string"), timecode.BaseOf(rate)
	isDrop := base%30 == 0 && (strings.EqualFold(childText(el, "displayformat"), "DF") || strings.Contains(label, ";"))
	start := x.time(el, "frame", x.rateOf(el, rate))
	// The label is what the editor sees, so it outranks the count.
	named, err := timecode.ParseAs(label, base, isDrop)
	switch {
	case err == nil:
		start = rate.Seconds(named.Frames)
	case label != "" && start == nil:
		return x.doc.Place(el).Failf("the sequence's start: %w", err)
	}
	if err := x.setProject(rate, start); err != nil {
		return err
	}
	x.project.start.Drop, x.project.dropKnown = isDrop && start != nil, true
	return x.err
}
