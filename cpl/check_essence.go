package cpl

import (
	"cmp"
	"iter"
	"math/big"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/xmldoc"
)

// descriptorSequences gives the Sequence elements that can play each kind of
// descriptor. A kind that is not here is not checked.
var descriptorSequences = map[string][]string{
	"CDCIDescriptor":            {"MainImageSequence"},
	"RGBADescriptor":            {"MainImageSequence"},
	"WAVEPCMDescriptor":         {"MainAudioSequence", "ADMAudioSequence"},
	"IABEssenceDescriptor":      {"IABSequence"},
	"MGASoundEssenceDescriptor": {"MGASADMSignalSequence"},
	"ISXDDataEssenceDescriptor": {"ISXDSequence"},
	"DCTimedTextDescriptor":     textSequences,
}

// constantProperties are those that the files of one track must agree in, whether
// in a descriptor or a sub-descriptor. SampleRate is compared with the Resources instead.
var constantProperties = []string{
	"StoredWidth", "StoredHeight", "FrameLayout", "PixelLayout", "ColorPrimaries", "TransferCharacteristic",
	"PictureCompression", "ComponentMaxRef", "ComponentMinRef", "BlackRefLevel", "WhiteRefLevel", "ColorRange",
	"ColorSiting", "ComponentDepth", "HorizontalSubsampling", "VerticalSubsampling", "CodingEquations",
	"Xsiz", "Ysiz", "Csiz", "J2CLayout", "PictureComponentSizing",
	"AudioSampleRate", "QuantizationBits", "NamespaceURI",
}

// checkEssence checks the structure of the tracks that are not Timed Events.
func (r *reader) checkEssence() {
	properties := propertyCache{}
	for i := range r.p.Tracks {
		t := &r.p.Tracks[i]
		r.checkSequenceNames(r.sequences[i])
		isStandard := t.Kind == Image || t.Kind == Audio || t.Kind == Text || t.Element == isxdSequence
		if isStandard && r.checkDescriptorKinds(t) {
			r.checkDescriptorRates(t, properties)
			r.checkHomogeneous(t, properties)
		}
		if t.Element == isxdSequence {
			r.checkISXDRate(t)
		}
	}
	r.checkMainAudio()
	r.checkSADMSets()
	r.checkIntrinsicDurations()
}

var (
	isxdSequence = Element{namespaceISXD, "ISXDSequence"}
	sadmSequence = Element{namespaceSADM, "MGASADMSignalSequence"}
)

// checkSequenceNames finds elements in a standard's namespace that it does not define.
func (r *reader) checkSequenceNames(sequences []*sequence) {
	for i, q := range sequences {
		if i == 0 || q.element != sequences[i-1].element {
			r.checkSequenceName(q)
		}
	}
}

func (r *reader) checkSequenceName(q *sequence) {
	name, namespace := q.element.Name, q.element.Namespace
	names, isKnown := knownSequences[namespace]
	isSMPTE := strings.HasPrefix(namespace, namespaceSMPTE)
	const notCore = "%.60s is in the namespace %.100q, which no edition of the core constraints has"
	switch {
	case slices.Contains(names, name):
	case isKnown:
		r.note(rule.CPLSequenceUnknown, q.el, "the namespace %s has no %.60s", namespace, name)
	case isSMPTE && slices.Contains(knownSequences[core2020], name):
		r.note(rule.CPLSequenceUnknown, q.el, notCore, name, namespace)
	case isSMPTE && strings.Contains(namespace, "/2067-2/"):
		r.note(rule.CPLSequenceDoubtful, q.el, notCore, name, namespace)
	case isTimedEventsNamespace(namespace) && q.element.sequence() == Custom:
		r.note(rule.CPLSequenceDoubtful, q.el, "%.60s is neither %s nor %s", name, nameMedia, nameGeneric)
	}
}

// withDescriptors yields each Resource of a track that has a descriptor, and the descriptor's RegXML.
func (r *reader) withDescriptors(t *Track) iter.Seq2[*Resource, *etree.Element] {
	return func(yield func(*Resource, *etree.Element) bool) {
		for res := range t.withEyes() {
			d := r.descriptorByID[res.SourceEncoding]
			if d != nil && d.regXML != nil && !yield(res, d.regXML) {
				return
			}
		}
	}
}

// checkDescriptorKinds reports whether every descriptor suits the track.
func (r *reader) checkDescriptorKinds(t *Track) bool {
	for res, d := range r.withDescriptors(t) {
		suited, isKnown := descriptorSequences[d.Tag]
		if isKnown && !slices.Contains(suited, t.Element.Name) {
			r.noteAt(rule.CPLDescriptorKind, res.Place, "the Resource of a %s is described by the %s on line %d",
				t.Element.Name, d.Tag, r.doc.Place(d).Line)
			return false
		}
	}
	return t.descriptor() == nil // checkEvents reports that kind
}

func (r *reader) checkDescriptorRates(t *Track, properties propertyCache) {
	reported := map[*etree.Element]bool{}
	for res, d := range r.withDescriptors(t) {
		values := properties.valuesOf(d)
		rate, err := imf.ParseRate(values["SampleRate"])
		if err != nil || !res.EditRate.Valid() || rate.Equal(res.EditRate) || reported[d] {
			continue
		}
		reported[d] = true
		isTwice := rate.Seconds(2).Cmp(res.EditRate.Seconds(1)) == 0
		countsFields := isTwice && values["FrameLayout"] == "separatefields"
		countsSamples := t.Kind == Audio && values["AudioSampleRate"] == normalValue(res.EditRate.String())
		broken := rule.CPLDescriptorRate
		if countsFields || countsSamples || !isPictureOrSound(t) {
			broken = rule.CPLDescriptorRateDisputed
		}
		r.noteAt(broken, res.Place, "the Resource has the rate %s, and its descriptor on line %d has the SampleRate %s",
			res.EditRate, r.doc.Place(d).Line, rate)
	}
}

func (r *reader) checkHomogeneous(t *Track, properties propertyCache) {
	var first *etree.Element
	seen := map[*etree.Element]bool{}
	for res, d := range r.withDescriptors(t) {
		first = cmp.Or(first, d)
		if seen[d] {
			continue
		}
		seen[d] = true
		const differs = "in track %s, %s is %.80q on line %d and %.80q in the descriptor on line %d"
		differ := func(what, here, there string) {
			r.noteAt(rule.CPLDescriptorsDiffer, res.Place, differs,
				t.brief(), what, here, r.doc.Place(d).Line, there, r.doc.Place(first).Line)
		}
		if d.Tag != first.Tag {
			differ("the descriptor", d.Tag, first.Tag)
			continue
		}
		for _, name := range constantProperties {
			here := properties.valuesOf(d)[name]
			there := properties.valuesOf(first)[name]
			applies := name != "CodingEquations" || d.Tag == "CDCIDescriptor"
			if applies && here != there {
				differ(name, cmp.Or(here, "absent"), cmp.Or(there, "absent"))
			}
		}
	}
}

// A propertyCache has the values of the properties that are compared, for each
// descriptor that has been asked for.
type propertyCache map[*etree.Element]map[string]string

func (c propertyCache) valuesOf(descriptor *etree.Element) map[string]string {
	if c[descriptor] == nil {
		c[descriptor] = map[string]string{}
		gatherProperties(descriptor, c[descriptor])
	}
	return c[descriptor]
}

func gatherProperties(set *etree.Element, values map[string]string) {
	for el := range set.ChildElementsSeq() {
		if el.Tag == "SampleRate" || slices.Contains(constantProperties, el.Tag) {
			values[el.Tag] = strings.Join(appendValues(nil, el), " ")
		} else if el.Tag == "SubDescriptors" || set.Tag == "SubDescriptors" {
			gatherProperties(el, values)
		}
	}
}

// appendValues appends the value of a property, or those of its members.
func appendValues(values []string, el *etree.Element) []string {
	if s := xmldoc.Value(el); s != "" {
		return append(values, normalValue(s))
	}
	for member := range el.ChildElementsSeq() {
		values = appendValues(values, member)
	}
	return values
}

// normalValue gives one spelling to what tools spell in several ways.
func normalValue(s string) string {
	s = strings.ToLower(s)
	const label = "urn:smpte:ul:060e2b34."
	const version = len(label + "040101") // where the version byte is spelt
	if strings.HasPrefix(s, label) && len(s) > version+2 {
		return s[:version] + "vv" + s[version+2:] // a label means the same in every version
	}
	rate, err := imf.ParseRate(s)
	if err == nil && strings.ContainsAny(s, "/ ") {
		return new(big.Rat).Inv(rate.Seconds(1)).RatString()
	}
	return s
}

func (r *reader) checkISXDRate(t *Track) {
	picture := r.p.pictureRate()
	if ratesDiffer(t.EditRate, picture) {
		r.report(rule.CPLISXDRate.At(t.Place, "the ISXD track has the rate %s, and the picture has %s",
			t.EditRate, picture))
	}
}

// checkSADMSets pairs each S-ADM track with one parameter set (ST 2067-203).
func (r *reader) checkSADMSets() {
	sets := firstElements{}
	for _, el := range r.extensions() {
		if el.Tag != nameSADMSet || el.NamespaceURI() != namespaceSADM {
			continue
		}
		id, err := imf.ParseID(xmldoc.Value(el.SelectElement("TrackId")))
		if err != nil {
			continue // checkSchema reports it
		}
		t := r.p.track(id)
		first := sets.earlier(id, el)
		if first != nil {
			r.note(rule.CPLSADMSet, el, "track %s has a parameter set already, on line %d",
				id.Bare(), r.doc.Place(first).Line)
		} else if t == nil || t.Element != sadmSequence {
			r.note(rule.CPLSADMSet, el, "the parameter set is for %s, which is not an S-ADM track", id.Bare())
		}
	}
	for _, t := range r.p.Tracks {
		if t.Element == sadmSequence && sets[t.ID] == nil {
			r.report(rule.CPLSADMSet.At(t.Place, "S-ADM track %s has no %s", t.ID.Bare(), nameSADMSet))
		}
	}
}

func (r *reader) extensions() []*etree.Element {
	parent := r.root.Get("ExtensionProperties")
	if parent == nil {
		return nil
	}
	return parent.ChildElements()
}

// checkIntrinsicDurations finds a file that is given two lengths. Timed Events
// Resources are compared with their descriptors instead.
func (r *reader) checkIntrinsicDurations() {
	first := map[imf.ID]*Resource{}
	reported := map[imf.ID]bool{}
	for _, t := range r.p.tracksWhere(func(t *Track) bool { return t.Kind != Events }) {
		for res := range t.withEyes() {
			id := res.TrackFileID
			if id.IsZero() || res.IntrinsicDuration == 0 || !res.EditRate.Valid() || reported[id] {
				continue
			}
			other := cmp.Or(first[id], res)
			first[id] = other
			if res.EditRate.Equal(other.EditRate) && res.IntrinsicDuration != other.IntrinsicDuration {
				reported[id] = true
				r.noteAt(rule.CPLIntrinsicDurations, res.Place,
					"track file %s has the IntrinsicDuration %d here and %d on line %d",
					id.Bare(), res.IntrinsicDuration, other.IntrinsicDuration, other.Place.Line)
			}
		}
	}
}
