package cpl

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/xmldoc"
	"github.com/imf-tev/imf-tev/trackfile"
)

// A descriptor is an entry of EssenceDescriptorList.
type descriptor struct {
	id         imf.ID
	el, regXML *etree.Element
	events     *trackfile.Descriptor // nil for other essence
}

func (r *reader) readDescriptors() {
	list := r.own.Match(r.root.Get("EssenceDescriptorList"), formDescriptorList)
	for _, el := range list.All("EssenceDescriptor") {
		c := r.own.Match(el, formDescriptor)
		id, ok := r.id(c.Get("Id"), &r.own)
		if !ok {
			continue
		}
		d := &descriptor{id: id, el: el, regXML: c.Get(xmldoc.Foreign)}
		if d.regXML != nil && d.regXML.Tag == nameDescriptor {
			d.events = parseDescriptor(d.regXML, func(at *etree.Element, fault string) {
				r.note(rule.CPLEventsDescriptor, at, "%s", fault)
			})
		}
		r.descriptors = append(r.descriptors, d)
		if r.descriptorByID[id] == nil {
			r.descriptorByID[id] = d
		}
	}
}

// A faultReporter is told of a fault at an element.
type faultReporter func(at *etree.Element, fault string)

// required returns a property that must be present and not empty.
func (report faultReporter) required(set *etree.Element, name string) string {
	text := xmldoc.Value(set.SelectElement(name))
	if text == "" {
		report(set, fmt.Sprintf("%s has no %s", set.Tag, name))
	}
	return text
}

// parseDescriptor reads a TimedEventsTextDescriptor in RegXML (8.6.2).
func parseDescriptor(el *etree.Element, report faultReporter) *trackfile.Descriptor {
	d := &trackfile.Descriptor{
		Encoding: report.required(el, "TextCharacterEncoding"),
		MIMEType: report.required(el, "TextMIMEType"),
		Schemes:  strings.Fields(report.required(el, "EventSchemeURIs")),
	}
	var err error
	if text := report.required(el, "SampleRate"); text != "" {
		d.EditRate, err = imf.ParseRate(text)
		if err != nil {
			fault := fmt.Sprintf("SampleRate is %.40q, which is not a rate such as 25/1", text)
			report(el.SelectElement("SampleRate"), fault)
		}
	}
	if length := el.SelectElement("EssenceLength"); length != nil {
		d.Duration, err = strconv.ParseInt(xmldoc.Value(length), 10, 64)
		if err != nil || d.Duration < 0 {
			report(length, fmt.Sprintf("EssenceLength is %.40q, which is not a length", xmldoc.Value(length)))
			d.Duration = 0
		}
	}
	if coding := el.SelectElement("DataEssenceCoding"); coding != nil {
		report(coding, nameDescriptor+" must not have DataEssenceCoding")
	}
	if list := el.SelectElement("SubDescriptors"); list != nil {
		checkAncillary(list, report)
	}
	return d
}

// checkAncillary checks the sub-descriptors of ancillary resources (8.6.3).
func checkAncillary(list *etree.Element, report faultReporter) {
	const stem = "TimedEventsAncillaryResource"
	seen := map[string]bool{}
	for _, sub := range list.SelectElements(stem + "SubDescriptor") {
		report.required(sub, stem+"MIMEType")
		report.required(sub, stem+"StreamID")
		if report.required(sub, stem+"ID") == "" {
			continue
		}
		id := sub.SelectElement(stem + "ID").Text()
		if seen[id] {
			report(sub, fmt.Sprintf("two ancillary resources have the id %.60q", id))
		}
		seen[id] = true
	}
}

// descriptor returns the first Timed Events descriptor of the track, or nil.
func (t *Track) descriptor() *trackfile.Descriptor {
	for i := range t.Resources {
		if d := t.Resources[i].Descriptor; d != nil {
			return d
		}
	}
	return nil
}

// descriptorDifference names a property that 9.2.2 holds constant and in which b differs
// from a, with both values. It returns "" if there is none. Properties of one
// file, such as its length, do not count, nor does one that is absent.
func descriptorDifference(a, b *trackfile.Descriptor) string {
	const differs = "%s is %.200q in one track file and %.200q in another"
	switch {
	case a.Encoding != "" && b.Encoding != "" && !strings.EqualFold(a.Encoding, b.Encoding):
		return fmt.Sprintf(differs, "TextCharacterEncoding", a.Encoding, b.Encoding)
	case a.MIMEType != "" && b.MIMEType != "" && !strings.EqualFold(a.MIMEType, b.MIMEType):
		return fmt.Sprintf(differs, "TextMIMEType", a.MIMEType, b.MIMEType)
	case len(a.Schemes) > 0 && len(b.Schemes) > 0 && !slices.Equal(a.Schemes, b.Schemes):
		return fmt.Sprintf(differs, "EventSchemeURIs", strings.Join(a.Schemes, " "), strings.Join(b.Schemes, " "))
	}
	return ""
}
