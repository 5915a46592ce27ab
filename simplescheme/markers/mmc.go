package markers

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/cplmarker"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/internal/xmldoc"
	"github.com/imf-tev/imf-tev/internal/xmlscan"
)

// The namespace of a MovieLabs Media Manifest has its version after this.
const mmcNamespaces = "http://www.movielabs.com/schema/manifest/"

func isMMC(head string) bool {
	root, ok := xmlscan.Root([]byte(head))
	return ok && strings.HasPrefix(root.Space, mmcNamespaces)
}

// An mmc reads the chapters and markers of one Presentation.
type mmc struct {
	*list
	doc *xmldoc.Document
}

func readMMC(l *list) error {
	doc, err := xmldoc.Parse(l.src, l.env)
	if err != nil {
		return err
	}
	c := &mmc{l, doc}
	chapters, markers, err := c.lists()
	if err != nil {
		return err
	}
	if err := c.addChapters(chapters); err != nil {
		return err
	}
	if err := c.addMarkers(markers); err != nil {
		return err
	}
	slices.SortStableFunc(l.marks, func(a, b *entry) int {
		return cmp.Compare(roughTime(a.start.moment()), roughTime(b.start.moment()))
	})
	c.stateRate()
	return nil
}

// roughTime returns milliseconds that serve to sort times before their rate is known.
func roughTime(t moment) int64 {
	millis, _ := roughMillis(t.text)
	return millis
}

// lists returns the Chapters and the Markers to read; either may be nil.
func (c *mmc) lists() (chapters, markers *etree.Element, err error) {
	switch root := c.doc.Root; root.Tag {
	case "Chapters":
		return root, nil, nil
	case "Markers":
		return nil, root, nil
	}
	all := presentationsOf(c.doc)
	marked := slices.DeleteFunc(slices.Clone(all), func(el *etree.Element) bool {
		return el.SelectElement("Chapters") == nil && el.SelectElement("Markers") == nil
	})
	if c.opt.Presentation == "" && len(all) > 0 {
		if len(marked) == 0 {
			return nil, nil, nil
		}
		all = marked
	}
	presentation, err := choosePresentation(c.doc, all, c.opt.Presentation)
	if err != nil {
		return nil, nil, err
	}
	return presentation.SelectElement("Chapters"), presentation.SelectElement("Markers"), nil
}

func presentationsOf(doc *xmldoc.Document) []*etree.Element {
	if doc.Root.Tag == "Presentation" {
		return []*etree.Element{doc.Root}
	}
	return descendants(doc.Root, "Presentation")
}

func presentationID(el *etree.Element) string {
	return strings.TrimSpace(el.SelectAttrValue("PresentationID", ""))
}

// choosePresentation returns the only one of all, or the one whose id is or ends
// with ref.
func choosePresentation(doc *xmldoc.Document, all []*etree.Element, ref string) (*etree.Element, error) {
	file := doc.Place(nil)
	if len(all) == 0 {
		return nil, file.Failf("the file has no Presentation").Advise("give a MovieLabs Media Manifest")
	}
	found := slices.DeleteFunc(slices.Clone(all), func(el *etree.Element) bool {
		return !strings.HasSuffix(presentationID(el), ref)
	})
	if len(found) == 1 {
		return found[0], nil
	}
	cause := file.Failf("the manifest has %d presentations to choose from", len(found))
	if len(found) == 0 {
		cause = file.Failf("the manifest has no presentation %.200q", ref)
	}
	ids := text.List(all, 12, ", ", func(el *etree.Element) string { return fmt.Sprintf("%.200q", presentationID(el)) })
	return nil, cause.Advise("give %s one of these ids, or its end: %s", imf.OptionPresentation, ids)
}

// point returns a Chapter or a Marker as an instant, named by its first
// DisplayLabel.
func (c *mmc) point(el *etree.Element, timeTag string) (m mark, err error) {
	m.line = c.doc.Place(el).Line
	at := el.SelectElement(timeTag)
	if at == nil {
		return m, c.errorf(m.line, "the %s has no %s", el.Tag, timeTag).Advise("give it one, such as 60.000")
	}
	if m.start, err = c.parse(xmldoc.Value(at), inSeconds); err != nil {
		return m, c.at(m.line, err)
	}
	m.end = m.start
	if drop := at.SelectAttr("dropframe"); drop != nil && m.start.notation == asLabel {
		counting := countingOf(isTrue(strings.TrimSpace(drop.Value)))
		stated := c.stated.counting.value
		if stated != "" && stated != counting && c.opt.Counting == "" {
			return m, c.errorf(m.line, "the manifest mixes drop-frame and non-drop timecodes").
				Advise("give %s or %s for all of them", imf.OptionDropFrame, imf.OptionNonDropFrame)
		}
		c.stated.counting = statement[Counting]{counting, "its dropframe attribute"}
	}
	for i, label := range el.SelectElements("DisplayLabel") {
		if i == 0 {
			m.Name = xmldoc.Value(label)
			continue
		}
		heading := strings.TrimSpace("DisplayLabel " + label.SelectAttrValue("language", ""))
		m.Extra = append(m.Extra, Extra{heading, xmldoc.Value(label)})
	}
	return m, nil
}

func (c *mmc) addChapters(list *etree.Element) error {
	if list == nil {
		return nil
	}
	for _, el := range list.SelectElements("Chapter") {
		m, err := c.point(el, "EntryTimecode")
		if err != nil {
			return err
		}
		m.Kind = kindChapter
		for _, image := range el.SelectElements("ImageID") {
			m.Extra = append(m.Extra, Extra{"ImageID", xmldoc.Value(image)})
		}
		if err := c.add(m); err != nil {
			return err
		}
	}
	return nil
}

// A labelledMark is a Marker with what pairs it with another.
type labelledMark struct {
	mark
	label cplmarker.Mark
}

// addMarkers joins first-frame and last-frame markers into ranges.
func (c *mmc) addMarkers(list *etree.Element) error {
	if list == nil {
		return nil
	}
	var all []labelledMark
	for _, el := range list.SelectElements("Marker") {
		m, err := c.point(el, "Timecode")
		if err != nil {
			return err
		}
		all = append(all, labelledMark{m, mmcLabel(el.SelectElement("Label"), m)})
	}
	slices.SortStableFunc(all, func(a, b labelledMark) int { return cmp.Compare(a.label.At, b.label.At) })
	labels := make([]cplmarker.Mark, len(all))
	for i, m := range all {
		labels[i] = m.label
	}
	for i, partner := range cplmarker.Pair(labels) {
		m := all[i].described()
		if partner != cplmarker.Alone {
			if labels[i].IsLast() {
				continue
			}
			m.end, m.ranged = all[partner].start, true
			if labels[partner].Annotation != labels[i].Annotation {
				m.Comment = labels[partner].Annotation
			}
			c.stated.ends = statement[Ends]{EndsInclusive, "they are last-frame markers"}
			c.stated.endsOnFrames = true
		}
		if err := c.add(m); err != nil {
			return err
		}
	}
	return nil
}

func mmcLabel(el *etree.Element, m mark) cplmarker.Mark {
	label := cplmarker.Mark{Label: xmldoc.Value(el), Annotation: m.Name, At: roughTime(m.start)}
	if el != nil {
		label.Scope = strings.TrimSpace(el.SelectAttrValue("namespace", ""))
	}
	// The namespace is free text, so the standard is named in many ways.
	namesStandard := strings.Contains(strings.ToLower(label.Scope), "smpte") || strings.Contains(label.Scope, "2067")
	if namesStandard && cplmarker.ScopeOf(label.Label) != "" {
		label.Scope = ""
	}
	return label
}

// described returns the mark with the fields that a CPL's marker would give.
func (m labelledMark) described() mark {
	m.Kind = m.label.Kind()
	if m.label.Scope == cplmarker.OwnScope { // whose labels say no more than the kind
		return m.mark
	}
	m.Name = cmp.Or(m.Name, m.label.Label)
	m.Extra = append(m.Extra, Extra{cplmarker.ExtraLabel, m.label.Label}, Extra{cplmarker.ExtraScope, m.label.Scope})
	return m.mark
}

// stateRate takes the rate of the manifest's pictures, if they agree on one.
func (c *mmc) stateRate() {
	var agreed imf.Rate
	for _, el := range descendants(c.doc.Root, "FrameRate") {
		rate, err := imf.ParseRate(xmldoc.Value(el))
		if err != nil || rate.Compare(maxFrameRate) > 0 {
			return
		}
		if rate.Den == 1 && el.SelectAttrValue("multiplier", "") == "1000/1001" {
			rate = slowedForNTSC(rate.Num)
		}
		if agreed.Valid() && !agreed.Equal(rate) {
			return
		}
		agreed = rate
	}
	switch {
	case !agreed.Valid() || len(c.marks) == 0:
	case c.marks[0].start.notation == asLabel:
		c.stated.rates = []statement[imf.Rate]{{agreed, "its inventory"}}
	default:
		c.stated.secondsRate = statement[imf.Rate]{agreed, "its inventory"}
	}
}
