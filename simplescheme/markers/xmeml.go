package markers

import (
	"cmp"
	"math/big"
	"strings"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
)

func isXMEML(head string) bool { return hasRoot(head, "xmeml") }

// An xmeml walks a sequence of Final Cut Pro 7's XML, which Premiere and Resolve
// write too.
type xmeml struct {
	xmlWalk
	sequences map[string]*etree.Element // by id; a later use gives only that
	sightings []*sighting
	seen      map[sightingKey]*sighting
}

// An xmemlPlace is how a sequence or a clip appears on the project's timeline.
type xmemlPlace struct {
	view
	rate       imf.Rate    // of its frame numbers
	retimed    speedChange // if set, the view is not known
	otherSpeed bool        // it plays at another steady speed
	depth      int
}

func readXMEML(l *list) error {
	walk, err := newXMLWalk(l)
	if err != nil {
		return err
	}
	x := &xmeml{xmlWalk: walk, seen: map[sightingKey]*sighting{}}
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
	x.sequence(top, xmemlPlace{view: viewFrom(new(big.Rat)), rate: rate})
	if x.err != nil {
		return x.err
	}
	return x.addSightings()
}

// spend takes steps from the budget, and reports whether the walk may go on.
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
	excluded := map[*etree.Element]bool{} // nested, or among the tops already
	for _, el := range all {
		if el.Parent().Tag == "clipitem" {
			excluded[x.resolve(el)] = true
		}
	}
	var tops []*etree.Element
	var names []string
	for _, el := range all {
		el = x.resolve(el)
		if !excluded[el] {
			tops = append(tops, el)
			names = append(names, childText(el, "name"))
		}
		excluded[el] = true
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
		return slowedForNTSC(rate.Num)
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
	ownRate := x.rateOf(el, rate)
	labelRate := rate
	if rate.MultipleOf(ownRate) { // a sequence at 59.94 may be labelled at base 30
		labelRate = ownRate
	}
	label := childText(el, "string")
	base := timecode.BaseOf(labelRate)
	saysDrop := strings.EqualFold(childText(el, "displayformat"), "DF") || strings.Contains(label, ";")
	isDrop := saysDrop && canDropFrames(base)
	start := x.time(el, "frame", ownRate)
	// The label is what the editor sees, so it outranks the count.
	named, err := timecode.ParseAs(label, base, isDrop)
	switch {
	case err == nil:
		start = labelRate.Seconds(named.Frames)
	case label != "" && start == nil:
		return x.doc.Place(el).Failf("the sequence's start: %w", err)
	}
	if err := x.setProject(rate, start); err != nil {
		return err
	}
	x.project.start.Drop = isDrop && start != nil
	x.project.dropKnown = true
	return x.err
}
