package cpl

import (
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/xmldoc"
	"github.com/imf-tev/imf-tev/internal/xmlscan"
)

// The namespaces of the core constraints (ST 2067-2), and of the plug-ins whose
// schemas we know.
const (
	core2013 = "http://www.smpte-ra.org/schemas/2067-2/2013"
	core2016 = "http://www.smpte-ra.org/schemas/2067-2/2016"
	core2020 = "http://www.smpte-ra.org/ns/2067-2/2020"

	namespaceIAB   = "http://www.smpte-ra.org/ns/2067-201/2019"
	namespaceISXD  = "http://www.smpte-ra.org/ns/2067-202/2022"
	namespaceSADM  = "http://www.smpte-ra.org/ns/2067-203/2022"
	namespaceApp2E = "http://www.smpte-ra.org/schemas/2067-21/2016"
	namespaceDCML  = "http://www.smpte-ra.org/schemas/433/2008/dcmlTypes/"

	nameSADMSet = "MGASADMVirtualTrackParameterSet"
)

var coreSequences = []string{
	"MainImageSequence", "MainAudioSequence", "SubtitlesSequence", "HearingImpairedCaptionsSequence",
	"VisuallyImpairedTextSequence", "CommentarySequence", "KaraokeSequence", "AncillaryDataSequence",
}

// knownSequences has every Sequence element of each namespace.
var knownSequences = map[string][]string{
	core2013:      coreSequences,
	core2016:      slices.Concat(coreSequences, []string{nameCDP}),
	core2020:      slices.Concat(coreSequences, []string{nameCDP, "ForcedNarrativeSequence"}),
	namespaceIAB:  {"IABSequence"},
	namespaceISXD: {"ISXDSequence"},
	namespaceSADM: {"MGASADMSignalSequence"},
}

var (
	uuidType     = xmldoc.Text(xmldoc.UUID)
	rationalType = xmldoc.Text(&xmldoc.ValueType{Want: `two numbers such as "24000 1001"`, Accepts: isRational})

	runningTime  = xmldoc.Pattern("hours, minutes and seconds such as 01:30:00", `\d\d(:[0-5]\d){2}`)
	startAddress = xmldoc.Pattern("a timecode such as 01:00:00:00", `[0-2]\d([-:/;,.+][0-5]\d){3}`)
	lightLevel   = xmldoc.Pattern("a whole number up to 65535",
		`0*(\d{1,4}|[1-5]\d{4}|6[0-4]\d{3}|65[0-4]\d\d|655[0-2]\d|6553[0-5])`)
	anyInt64 = xmldoc.Number(math.MinInt64)
)

func isRational(s string) bool {
	terms := strings.FieldsFunc(s, func(r rune) bool { return strings.ContainsRune(xmlscan.Space, r) })
	return len(terms) == 2 && anyInt64.Accepts(terms[0]) && xmldoc.Positive.Accepts(terms[1]) && terms[1][0] != '+'
}

// grammar states what SMPTE's schemas require of a CPL and of all within it.
var grammar = sync.OnceValue(func() *xmldoc.Grammar {
	g := xmldoc.NewGrammar()
	g.Name(uuidType, namespaceDCML, "UUIDType")
	g.Name(xmldoc.UserText, namespaceDCML, "UserTextType")
	g.Name(rationalType, namespaceDCML, "RationalType")

	edition2013 := declareEdition(g, namespace2013)
	edition2016 := declareEdition(g, namespace2016)
	edition2013.declareCore(g, core2013)
	edition2016.declareCore(g, core2016)
	edition2016.declareCore(g, core2020)
	for _, plugin := range []string{namespaceIAB, namespaceISXD, namespaceSADM} {
		g.Declare(edition2016.sequence, plugin, knownSequences[plugin]...)
	}
	g.Declare(xmldoc.Text(lightLevel), namespaceApp2E, "MaxCLL", "MaxFALL")
	declareSADMSet(g)
	return g
})

// An edition has the types of ST 2067-3 that other schemas build on.
type edition struct {
	sequence, resource, trackFile *xmldoc.Type
}

func declareEdition(g *xmldoc.Grammar, namespace string) edition {
	v := xmldoc.NewVocabulary(namespace)
	declareValues(v)
	const others = xmldoc.Foreign + "*"
	for name, form := range map[string]xmldoc.Form{
		"CompositionPlaylist":       formPlaylist,
		"ContentVersionList":        {"ContentVersion+"},
		"ContentVersion":            {"Id", "LabelText", others},
		"EssenceDescriptorList":     formDescriptorList,
		"EssenceDescriptor":         formDescriptor,
		"CompositionTimecode":       formTimecode,
		"LocaleList":                {"Locale+"},
		"Locale":                    {"Annotation?", "LanguageList?", "RegionList?", "ContentMaturityRatingList?"},
		"LanguageList":              {"Language+"},
		"RegionList":                {"Region+"},
		"ContentMaturityRatingList": {"ContentMaturityRating+"},
		"ContentMaturityRating":     {"Agency", "Rating", "Audience?", others},
		"ExtensionProperties":       formExtensions,
		"SegmentList":               formSegmentList,
		"Segment":                   formSegment,
		"SequenceList":              formSequenceList,
		"MarkerSequence":            formSequence,
		"ResourceList":              formResourceList,
		"Marker":                    formMarker,
	} {
		v.Declare(v.Holding(form...), name)
	}
	g.Declare(v.Types["CompositionPlaylist"], namespace, "CompositionPlaylist")

	resource := &xmldoc.Type{Form: formResource, Children: v, Abstract: true}
	v.Declare(resource, "Resource")
	trackFile := &xmldoc.Type{Form: formTrackFileResource, Children: v, Base: resource}
	if namespace == namespace2013 {
		trackFile.Form = slices.Concat(formResource, xmldoc.Form{"SourceEncoding", "TrackFileId", "KeyId?", "Hash?"})
	}
	g.Name(resource, namespace, "BaseResourceType")
	g.Name(trackFile, namespace, typeTrackFile)
	g.Name(&xmldoc.Type{Form: formMarkerResource, Children: v, Base: resource}, namespace, typeMarker)
	g.Name(v.Types["MarkerSequence"], namespace, "SequenceType")
	g.Name(v.Types["EssenceDescriptor"], namespace, "EssenceDescriptorBaseType")
	for _, name := range []string{"CompositionPlaylist", "CompositionTimecode", "ContentKind", "ContentVersion",
		"ContentMaturityRating", "Locale", "Segment", "Marker"} {
		g.Name(v.Types[name], namespace, name+"Type")
	}
	return edition{v.Types["MarkerSequence"], resource, trackFile}
}

func declareValues(v *xmldoc.Vocabulary) {
	scope := xmldoc.Attribute{Name: "scope", Value: xmldoc.URI}
	neededScope := xmldoc.Attribute{Name: "scope", Value: xmldoc.URI, Required: true}

	v.Declare(uuidType, "Id", "TrackId", "SourceEncoding", "TrackFileId", "KeyId")
	v.Declare(xmldoc.UserText, "Annotation", "Issuer", "Creator", "ContentOriginator", "ContentTitle", "LabelText")
	v.Declare(xmldoc.Text(xmldoc.String), "Language", "Region", "Rating")
	v.Declare(xmldoc.Text(xmldoc.String, scope), "ContentKind", "Label")
	v.Declare(xmldoc.Text(xmldoc.String, neededScope), "Audience")
	v.Declare(xmldoc.Text(xmldoc.URI), "ContentVersion/Id", "Agency")
	v.Declare(xmldoc.Text(xmldoc.DateTime), "IssueDate")
	v.Declare(rationalType, "EditRate")
	v.Declare(xmldoc.Text(runningTime), "TotalRunningTime")
	v.Declare(xmldoc.Text(xmldoc.Boolean), "TimecodeDropFrame")
	v.Declare(xmldoc.Text(startAddress), "TimecodeStartAddress")
	v.Declare(xmldoc.Text(xmldoc.Positive), "TimecodeRate", "RepeatCount")
	v.Declare(xmldoc.Text(xmldoc.NonNegative), "IntrinsicDuration", "EntryPoint", "SourceDuration", "Offset")
	v.Declare(xmldoc.Text(xmldoc.Base64), "Hash")
	v.Declare(xmldoc.DigestMethod, "HashAlgorithm")
	v.Declare(xmldoc.KeyInfo, "Signer")
	v.Declare(xmldoc.Signature, "Signature")
	v.Guests["Signature"] = namespaceSignature
}

func (e edition) declareCore(g *xmldoc.Grammar, core string) {
	g.Declare(e.sequence, core, knownSequences[core]...)
	if slices.Contains(knownSequences[core], nameCDP) {
		g.Declare(xmldoc.Extend(e.sequence, core, uuidType, "ParentTrackID"), core, nameCDP)
	}
	g.Declare(uuidType, core, "TimedTextResourceID")
	g.Declare(xmldoc.Text(xmldoc.URIList), core, "ApplicationIdentification")
	stereo := xmldoc.Extend(e.resource, core, e.trackFile, "LeftEye", "RightEye")
	g.Name(stereo, core, "StereoImageTrackFileResourceType")
}

func declareSADMSet(g *xmldoc.Grammar) {
	const selector = "MGASADMSoundfieldGroupSelector"
	v := xmldoc.NewVocabulary(namespaceSADM)
	v.Declare(uuidType, "Id", "TrackId", "ResourceId", "MGASoundfieldGroupLinkID")
	v.Declare(xmldoc.Text(xmldoc.URI), "MGASADMOperationalMode")
	v.Declare(v.Holding("ResourceId", "MGASoundfieldGroupLinkID+"), selector)
	g.Name(v.Types[selector], namespaceSADM, selector+"Type")
	set := v.Holding("Id", "TrackId", "MGASADMOperationalMode", selector+"*", xmldoc.Foreign+"*")
	g.Declare(set, namespaceSADM, nameSADMSet)
}

var schemaRules = map[xmldoc.Fault]*rule.Rule{
	xmldoc.Missing:        rule.CPLElementMissing,
	xmldoc.Unknown:        rule.CPLElementUnexpected,
	xmldoc.Misplaced:      rule.CPLElementUnexpected,
	xmldoc.WrongValue:     rule.CPLValue,
	xmldoc.WrongType:      rule.CPLResourceType,
	xmldoc.WrongAttribute: rule.CPLAttribute,
}

// checkSchema checks the whole CPL against the schemas, where reading has looked only
// at what the timeline needs. It leaves out the faults that reading reported.
func (r *reader) checkSchema(reported map[findingKey]bool) {
	root := grammar().Elements[xmlscan.Name{Space: r.p.Namespace, Local: r.doc.Root.Tag}]
	grammar().CheckExcept(r.doc.Root, root, r.faultless, func(f xmldoc.Fault, el *etree.Element, message string) {
		if !reported[findingKey{schemaRules[f].Code, r.doc.Place(el)}] {
			r.note(schemaRules[f], el, "%s", message)
		}
	})
}

// A findingKey is a kind of finding at a place.
type findingKey struct {
	code string
	at   imf.Place
}
