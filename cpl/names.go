package cpl

import (
	"regexp"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/internal/xmldoc"
)

// Describes is the RelationshipKind that is written when none is given. The
// standard defines no kinds.
const Describes = "urn:imf-tev:relationship:describes"

const (
	namespaceSMPTE = "http://www.smpte-ra.org/" // how all of them begin
	namespace2013  = "http://www.smpte-ra.org/schemas/2067-3/2013"
	namespace2016  = "http://www.smpte-ra.org/schemas/2067-3/2016"

	namespaceSignature = xmldoc.SignatureNamespace
	namespaceXSI       = xmldoc.InstanceNamespace
	algorithmSHA1      = namespaceSignature + "sha1"

	// The two namespaces of ST 2067-206 are confirmed by only one other implementation,
	// so a reader takes any namespace that begins like them.
	namespaceFamily   = "http://www.smpte-ra.org/ns/2067-206/"
	namespaceSet      = namespaceFamily + "2023/cpl"
	namespaceSequence = namespaceFamily + "2023/simple-scheme/cpl"

	nameSet        = "TimedEventsVirtualTrackParameterSet"
	nameMedia      = "SimpleSchemeMediaTimedEventsSequence"
	nameGeneric    = "SimpleSchemeGenericTimedEventsSequence"
	nameDescriptor = "TimedEventsTextDescriptor"

	typeTrackFile = "TrackFileResourceType"
	typeMarker    = "MarkerResourceType"
)

// textSequences are the Sequence elements of Timed Text.
var textSequences = []string{
	"SubtitlesSequence", "HearingImpairedCaptionsSequence", "VisuallyImpairedTextSequence",
	"CommentarySequence", "KaraokeSequence", "ForcedNarrativeSequence",
}

// exampleElement shows in advice how to name a custom Sequence element.
const exampleElement = "{http://example.com/ns}NotesSequence"

// An Element is the name of an XML element.
type Element struct {
	Namespace string `json:"namespace"`
	Name      string `json:"name"`
}

// ParseElement reads the form "{namespace}Name".
func ParseElement(s string) (Element, error) {
	rest, braced := strings.CutPrefix(s, "{")
	namespace, name, closed := strings.Cut(rest, "}")
	if !braced || !closed {
		return Element{}, imf.Failf("%.80q is not the name of an element", s).Advise("write it like %s", exampleElement)
	}
	e := Element{namespace, name}
	return e, e.checkCustom()
}

// String gives the form that [ParseElement] reads.
func (e Element) String() string { return "{" + e.Namespace + "}" + e.Name }

// checkCustom refuses an element that cannot be written as a Sequence of its own.
func (e Element) checkCustom() error {
	// Names are ASCII so that every encoding can hold them.
	if ok, _ := regexp.MatchString(`^[A-Za-z_][A-Za-z0-9_.-]*$`, e.Name); !ok {
		return imf.Failf("%.80q is not a name for a Sequence element", e.Name).
			Advise("use letters and digits, and no prefix")
	}
	// Unlike an xs:anyURI, a namespace is not escaped before it is parsed.
	if !text.IsURI(e.Namespace) || strings.ContainsAny(e.Namespace, "{}|\\^`") {
		return imf.Failf("%.80q is not a namespace for a Sequence element", e.Namespace).
			Advise("use a URI of your own, such as http://example.com/ns")
	}
	isCPL := e.Namespace == namespace2013 || e.Namespace == namespace2016
	isW3C := strings.HasPrefix(e.Namespace, "http://www.w3.org/")
	if isCPL || isW3C || e.kind() != Other {
		return imf.Failf("%s is taken by a standard", e).
			Advise("name an element of your own, or ask for a media or generic sequence")
	}
	return nil
}

// isTimedEventsNamespace takes any edition of ST 2067-206.
func isTimedEventsNamespace(namespace string) bool {
	return strings.HasPrefix(namespace, namespaceFamily)
}

// sequence tells the elements of Annex B from all others.
func (e Element) sequence() Sequence {
	switch {
	case e.Name == nameMedia && isTimedEventsNamespace(e.Namespace):
		return Media
	case e.Name == nameGeneric && isTimedEventsNamespace(e.Namespace):
		return Generic
	}
	return Custom
}

// kind says what the name of a Sequence element alone shows. Each edition of a
// standard has a namespace of its own, so any of SMPTE's will do.
func (e Element) kind() Kind {
	if e.sequence() != Custom {
		return Events
	}
	if !strings.HasPrefix(e.Namespace, namespaceSMPTE) {
		return Other
	}
	if slices.Contains(textSequences, e.Name) {
		return Text
	}
	switch e.Name {
	case "MainImageSequence":
		return Image
	case "MainAudioSequence", "IABSequence", "ADMAudioSequence", "MGASADMSignalSequence":
		return Audio
	case "MarkerSequence":
		return Markers
	}
	return Other
}
